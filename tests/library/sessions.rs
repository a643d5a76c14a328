//! Values and functions that pass between Rust and each dialect.

use gerth::num_bigint::BigInt;
use gerth::num_rational::BigRational;
use gerth::{Language, Limits, Session, Value};

fn session(name: &str) -> Session {
    Language::load(name).unwrap().session().unwrap()
}

/// `x minus y`, or with one argument `100 minus y`.
fn minus(left: Option<Value>, right: Value) -> Result<Value, Box<dyn std::error::Error>> {
    let number = |value: Value| value.to_i64().ok_or("not a whole number");
    Ok((left.map_or(Ok(100), number)? - number(right)?).into())
}

#[test]
fn every_dialect_takes_a_value_and_a_function_and_gives_a_value_back() {
    let programs = [
        ("ivy", "r = (minus 1), minus/ v"),
        ("bqn", "r ← (Minus 1) ∾ Minus´ v"),
        ("apl", "r ← (minus 1), minus/ v"),
        ("ayr", "r: (minus 1), minus/ v"),
        ("j", "r =: (minus 1), minus/ v"),
        ("flow", "(1 minus), (v minus/) -> r"),
        ("school", "r = [minus(1), minus(sum(v), 10)]"),
    ];
    for (name, program) in programs {
        let mut session = session(name);
        session.set("v", Value::from_iter([10, 3])).unwrap();
        session.define("minus", minus).unwrap();
        session.run(program).unwrap_or_else(|error| panic!("{name}: {error}"));
        let last = if name == "school" { 3 } else { 7 };
        assert_eq!(session.get("r").unwrap(), Value::from_iter([99, last]), "{name}");
    }
}

#[test]
fn a_number_is_held_as_its_dialect_would_hold_it() {
    let third = Value::from(BigRational::new_raw(2.into(), 6.into()));
    let mixed = Value::from_iter([Value::from(i64::MAX), 0.5.into(), third]);
    let mut ivy = session("ivy");
    ivy.set("x", mixed.clone()).unwrap();
    assert_eq!(ivy.run("x + 1").unwrap(), "9223372036854775808 1.5 4/3\n");
    assert_eq!(ivy.get("x").unwrap(), mixed);
    ivy.run("big = 2**100").unwrap();
    assert_eq!(ivy.get("big").unwrap().to_integer(), Some(BigInt::from(1) << 100));
    assert!(ivy.set("x", f64::NAN).is_err());

    let mut bqn = session("bqn");
    bqn.set("x", mixed).unwrap();
    assert_eq!(bqn.run("x ≡ ⟨2⋆63, ÷2, ÷3⟩").unwrap(), "1\n");
    let complex = Value::complex(1, 2).unwrap();
    assert!(bqn.set("z", complex.clone()).is_err());
    ivy.set("z", complex).unwrap();
    assert_eq!(ivy.run("z*z").unwrap(), "-3j4\n");
}

#[test]
fn an_enclosed_number_is_the_number_only_in_a_nested_dialect() {
    let unit = Value::array(&[], [5]).unwrap();
    let (mut apl, mut bqn) = (session("apl"), session("bqn"));
    apl.set("x", unit.clone()).unwrap();
    bqn.set("x", unit).unwrap();
    assert_eq!([apl.run("≡x").unwrap(), bqn.run("≡x").unwrap()], ["0\n", "1\n"]);
    assert!(Value::array(&[2, usize::MAX], [1, 2]).is_err());
}

#[test]
fn a_deep_or_much_shared_value_crosses() {
    let mut bqn = session("bqn");
    bqn.run("deep ← <⍟2e4 1 ⋄ shared ← ⋈˜⍟100 1 ⋄ 0").unwrap();
    let (mut other, deep) = (session("bqn"), bqn.get("deep").unwrap());
    assert!(deep == deep.clone());
    other.set("deep", deep).unwrap();
    other.set("shared", bqn.get("shared").unwrap()).unwrap();
    assert_eq!(other.run("⟨≡deep, ⊑⍟100 shared⟩").unwrap(), "⟨ 20000 1 ⟩\n");
}

#[test]
fn what_cannot_cross_is_refused() {
    let mut bqn = session("bqn");
    bqn.run("total ← 1 ⋄ functions ← ⟨1, {𝕩+total}⟩ ⋄ 0").unwrap();
    assert!(bqn.get("functions").unwrap_err().message().contains("can leave a session"));
    assert!(bqn.get("totl").unwrap_err().to_string().contains("`total`"));
    for name in ["", "a b", "1", "+", "𝕩"] {
        assert!(bqn.set(name, 1).unwrap_err().message().contains("is not a name"), "{name}");
    }
    bqn.define("minus", minus).unwrap();
    let failure = bqn.run("•Out \"before\" ⋄ 1 Minus 0.5").unwrap_err();
    assert_eq!((failure.message(), failure.output()), ("not a whole number", "before\n"));
    assert_eq!(failure.line_and_column(), Some((1, 19)));
}

#[test]
fn a_function_replaces_the_meaning_of_a_glyph_in_a_dialect_that_is_only_data() {
    let mut j = session("j");
    assert_eq!(j.run("+/ 10 3").unwrap(), "13\n");
    j.define("+", minus).unwrap();
    assert_eq!(j.run("+/ 10 3").unwrap(), "7\n");
    assert!(session("bqn").define("+", minus).is_err());
}

#[test]
fn an_array_within_an_array_is_a_box_in_j() {
    let mut j = session("j");
    j.set("words", Value::from_iter(["one", "three"])).unwrap();
    j.run("counts =: #@> words").unwrap();
    assert_eq!(j.get("counts").unwrap(), Value::from_iter([3, 5]));
    j.set("mixed", Value::from_iter([Value::from(1), 'a'.into()])).unwrap();
    assert_eq!(j.run("mixed -: 1;'a'").unwrap(), "1\n");
}

#[cfg(unix)]
#[test]
fn commands_run_only_if_they_are_allowed() {
    let (bqn, program) = (Language::load("bqn").unwrap(), "⊑•SH ⟨\"true\"⟩");
    assert!(bqn.session().unwrap().run(program).is_err());
    let mut allowed = bqn.session_with(&Limits::default().commands(true)).unwrap();
    assert_eq!(allowed.run(program).unwrap(), "0\n");
}
