//! Properties of whole sessions: nothing panics, and a saved workspace comes back whole.

use fastrand::Rng;

use crate::array::Value;
use crate::dialect::glossary::entries;
use crate::number::Number;
use crate::runtime;
use crate::runtime::tests::{Bench, pick};

/// Every variable, in a form that tells all values and all types of number apart.
fn variables(bench: &mut Bench) -> Vec<(String, String)> {
    let variables = super::workspace::variables(bench.machine());
    variables.into_iter().map(|(name, value)| (name.to_owned(), fingerprint(value))).collect()
}

fn with_files() -> Bench {
    let mut bench = Bench::new("ivy");
    bench.machine().host.permissions = crate::eval::Permissions::FILES;
    bench
}

fn fingerprint(value: &Value) -> String {
    match (value, value.as_number().as_deref()) {
        (Value::Array(array), _) => format!(
            "{:?}{:?}",
            array.shape(),
            array.iter().map(|item| fingerprint(&item)).collect::<Vec<_>>()
        ),
        (_, Some(number)) => format!("{:?}", Number::parts(number)),
        (character, None) => format!("{character:?}"),
    }
}

/// An operand of any type and shape.
fn operand(random: &mut Rng, depth: usize) -> String {
    const SCALARS: [&str; 14] = [
        "0",
        "1",
        "2",
        "-1",
        "3",
        "-2/3",
        "1j-2",
        "(float 2)",
        "(sqrt 1/3)",
        "(sqrt -2)",
        "'a'",
        "'\\n'",
        "'é'",
        "(-3 ** 41)",
    ];
    let items = |random: &mut Rng| {
        (0..random.usize(2..4)).map(|_| operand(random, depth - 1)).collect::<Vec<_>>().join(" ")
    };
    match random.usize(..if depth == 0 { 2 } else { 6 }) {
        0 => pick(random, &SCALARS).to_owned(),
        1 => pick(random, &["()", "'ab\"'", "(iota 3)", "(, 2)", "(1 0 1)", "1", "2"]).to_owned(),
        2 => format!("(box {})", operand(random, depth - 1)),
        3 => format!("({})", items(random)),
        _ => format!(
            "({} rho {})",
            pick(random, &["2 2", "1 1", "3 1", "2 0", "0 3", "2 1 3", "1 0 2 2"]),
            items(random)
        ),
    }
}

#[test]
fn a_saved_workspace_is_restored_exactly() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.ivy");
    let report = ")op\n)op twice\n)op long\n)base\n)prec\n)origin\n)format\n)prompt\n)maxbits\n)maxstack\nprint twice 1 long 1";
    for seed in 0..25 {
        let (mut random, mut bench) = (Rng::with_seed(seed), with_files());
        let values: Vec<String> = (0..6).map(|_| operand(&mut random, 2)).collect();
        let names = pick(&mut random, &["u v w x y z", "u rho box float z saved", "_ j x y z pi"]);
        let settings = [
            ")prec 70",
            ")origin 0",
            ")obase 2",
            ")ibase 16",
            ")format %x",
            ")prompt '# '",
            ")maxbits 99",
            ")maxstack 9",
        ];
        let settings: Vec<&str> = settings.into_iter().filter(|_| random.bool()).collect();
        let ops =
            "op twice x = 2 * x # note\n)ibase 8\nop x long y =\n :if x\n\n  10\n :end\n\n)ibase 0";
        bench
            .run(&format!("({names}) = {}\n{ops}\n{}", values.join(" "), settings.join("\n")))
            .unwrap();
        bench.run(&format!(")save `{}`", path.display())).unwrap();

        let mut restored = with_files();
        restored.run(&format!(")get `{}`", path.display())).unwrap();
        assert_eq!(variables(&mut restored), variables(&mut bench), "seed {seed}");
        assert_eq!(restored.run(report).unwrap(), bench.run(report).unwrap(), "seed {seed}");
    }
}

#[test]
fn no_operator_panics_on_small_arrays() {
    let mut bench = Bench::new("ivy");
    bench.run(")prec 40\n)maxbits 2000").unwrap();
    let operators: Vec<&str> = entries("ivy")
        .iter()
        .filter(|entry| entry.topic != "axis")
        .map(|entry| entry.about.spelling)
        .collect();
    let forms = [
        "F Y",
        "X F Y",
        "X F Y",
        "X F Y",
        "F/ Y",
        "F\\% Y",
        "X o.F Y",
        "X F.+ Y",
        "F@@ Y",
        "X @F@ Y",
        "X[Y]",
        "x = X; x[Y] = 1; x",
    ];
    let answers = bench.try_random(2500, |random| {
        let form = pick(random, &forms).replace('F', pick(random, &operators));
        form.replace('X', &operand(random, 2)).replace('Y', &operand(random, 2))
    });
    assert!(answers > 400, "only {answers} programs ran");
}

#[test]
fn no_text_panics() {
    const PIECES: &str = "1 -2 0x .5 1/0 3j x y f op opdelete = = + - / /% \\ @ . o. , ( ) ( ) [ ] ; ; : :if :elif :else :end :ret \
        trap ivy print max 'a' ' \" ` \\ # é − _ )op )var )clear )ibase )debug )help )last parse";
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    let (mut random, mut bench, mut answers) = (Rng::with_seed(2), Bench::new("ivy"), 0);
    for _ in 0..2500 {
        let piece = |random: &mut Rng| {
            [pick(random, &pieces), pick(random, &["", " ", " ", " ", "\n"])].concat()
        };
        let text: String = (0..random.usize(..9)).map(|_| piece(&mut random)).collect();
        answers += usize::from(bench.survives(&text));
        bench.run(")maxstack 50\n)ibase 0\n)clear\nx = 1 2; y = 0\nop f x = x").unwrap();
    }
    assert!(answers > 200, "only {answers} programs ran");
}

#[test]
fn the_tour_runs_and_leaves_the_workspace_alone() {
    let printed = Bench::new("ivy").run(")demo\n)var").unwrap();
    assert!(printed.contains("+/ iota 100\n5050\n") && printed.ends_with("\te\n\tpi"), "{printed}");
}

#[test]
fn the_manifest_and_the_manual_have_every_operator() {
    let dialect = runtime::load("ivy", None).unwrap();
    let manual = include_str!("../../../docs/ivy.md").replace("\\|", "|");
    let listed: Vec<&str> =
        manual.split('`').skip(1).step_by(2).flat_map(str::split_whitespace).collect();
    for entry in entries("ivy") {
        let spelling = entry.about.spelling;
        assert!(dialect.scanner().spellings().iter().any(|own| own.text == spelling), "{spelling}");
        assert!(listed.contains(&spelling), "{spelling}");
    }
}
