//! The help that comes with the commonest slips, in each dialect and in a manifest.

use std::fs;

use crate::{Run, gerth};

/// Each line is a failing program, a tab, and a part of the help that it gets.
fn assert_helps(dialect: &str, cases: &str) {
    let unhelped = cases.trim().lines().filter_map(|case| {
        let (program, expected) = case.split_once('\t').unwrap();
        let run = gerth(&["run", "-d", dialect, "-e", program]);
        (!has_help(&run, expected)).then(|| format!("{program}: not {expected}\n{}", run.stderr))
    });
    let report: String = unhelped.collect();
    assert!(report.is_empty(), "{report}");
}

fn has_help(run: &Run, expected: &str) -> bool {
    run.stderr.lines().any(|line| line.contains("= help: ") && line.contains(expected))
}

/// Runs a program in the manual's dialect, with one change to its manifest.
fn run_changed(old: &str, new: &str, program: &str) -> Run {
    let manifest = include_str!("../../docs/examples/tally/dialect.toml");
    assert!(manifest.contains(old), "{old}");
    let folder = tempfile::tempdir().unwrap();
    fs::copy("docs/examples/tally/tally.bg", folder.path().join("tally.bg")).unwrap();
    fs::write(folder.path().join("dialect.toml"), manifest.replacen(old, new, 1)).unwrap();
    gerth(&["run", "-d", folder.path().to_str().unwrap(), "-e", program])
}

#[test]
fn bqn() {
    assert_helps(
        "bqn",
        "
+´ 1 2	`1‿2`
f←{𝕩+1}	capital: `F`
sum←+´	capital: `Sum`
Count←3	small letter: `count`
•out \"a\"	`•Out`
Sum←+´⋄sum 1‿2	capital: `Sum`
1‿-2	`¯2`
1e-3	`1e¯3`
.5	`0.5`
'hello'	`\"hello\"`
x=3	`x ← …`
{x+1} 2	`𝕩` and `𝕨`
a←1‿2⋄a[0]	`0⊑a`
2⊑1‿2	start at 0
⍳5	`↕n`
2*3	times is `×`",
    );
}

#[test]
fn apl() {
    assert_helps(
        "apl",
        "
x=3	`x ← …`
(1 2 3)[0]	start at 1
⎕IO←0⋄(1 2 3)[3]	start at 0
{total←3⋄totl+⍵}1	`total`
{x+1}2	`⍺` and `⍵`
{⍺+⍵}2	`⍺←0
iota 5	`⍳n`
reverse 1 2	`⌽`
1e-3	`1e¯3`
1+2 # three	`⍝`
1‿2	`1 2 3`
1==1	single `=`",
    );
}

#[test]
fn ivy() {
    assert_helps(
        "ivy",
        "
iotaa 3	`iota`
⍳5	`iota`
x←3	`x = …`
(1 2 3)[0]	start at 1
f x = x+1	`op f x = …`
f = {x+1}	`op double
¯3	`-`
5%2	`x mod y`
max 1 2 3	`max/`
max(1,2)	`1 max 2`
1 // one	`#`",
    );
}

#[test]
fn ayr() {
    assert_helps(
        "ayr",
        "
x=:3	`x: …`
x←3	`x: …`
6÷2	`%`
\"abc\"	`'abc'`
iota 5	`~n`
f:{y+1} NL. f 2	double braces
1+2 NB. three	`DS.`
1 2 3[0]	`array~0`",
    );
}

#[test]
fn j() {
    assert_helps(
        "j",
        "
n=3	`n =: …`
n←3	`n =: …`
\"abc\"	`'abc'`
iota 5	`i. n`
6÷2	`%`
3 { 1 2 3	start at 0
y + 1	double braces
f =: 3 : 0	double braces
f =: 4 : 'x+y'	double braces
1+2 ⍝ three	`NB.`",
    );
}

#[test]
fn school() {
    assert_helps(
        "school",
        "
2**3	`^`
2x	`2*x`
2(1+1)	`2*(1+1)`
sqrt 4	`sqrt(4)`
sqr(4)	`sqrt`
x:=3	`x = …`
1!=2	`/=`
1=1	`==`
.5	`0.5`
if 1 then 2 else 3	`if(condition",
    );
}

#[test]
fn flow() {
    assert_helps(
        "flow",
        "
range 5	`5 range`
+/1 2 3	`1 2 3 +/`
n=3	`… -> n`
3->x	another name
6/2	`%`
'abc'	`\"abc\"`
5 rnage	`range`
1 2 3[0]	`array at 0`
y+1	`{y + 1}`",
    );
}

#[test]
fn advice_is_only_for_the_error_that_it_lies_over() {
    let elsewhere = gerth(&["run", "-d", "apl", "-e", "'1e-3' , nothing"]);
    assert!(!elsewhere.stderr.contains("help"), "{elsewhere:?}");
    let raised = gerth(&["run", "-d", "bqn", "-e", "⟨⟩ ⊢ \"1 2\" ! 0"]);
    assert!(!raised.stderr.contains("help"), "{raised:?}");
    assert!(has_help(&gerth(&["parse", "-d", "bqn", "-e", "+´ 1 2"]), "`1‿2`"));
}

#[test]
fn a_dialect_of_ones_own_gives_advice() {
    let with = |advice: &str| format!("[advice.syntax]\n{advice}\n[profile]");
    let advice = with(r"'(\d+) \+ (\d+)' = 'write `$1 plus $2`, for $ or $Usd'");
    assert!(has_help(&run_changed("[profile]", &advice, "1 + 2"), "`1 plus 2`, for $ or $Usd"));
    for (advice, mistake) in [("'(' = ''", "is bad"), ("'(a)' = '$2'", "cites group 2")] {
        assert!(run_changed("[profile]", &with(advice), "1").stderr.contains(mistake));
    }
}

/// A built-in dialect's advice is not checked as it loads, but a copy's is.
#[test]
fn the_advice_of_every_built_in_dialect_is_sound() {
    let folder = tempfile::tempdir().unwrap();
    for dialect in fs::read_dir("dialects").unwrap() {
        let manifest = fs::read_to_string(dialect.unwrap().path().join("dialect.toml")).unwrap();
        let copy = folder.path().join("dialect.toml");
        fs::write(&copy, manifest + "\n# A copy.\n").unwrap();
        let run = gerth(&["parse", "-d", copy.to_str().unwrap(), "-e", "1"]);
        assert_eq!(run.status, Some(0), "{}", run.stderr);
    }
}

#[test]
fn a_slip_in_a_manifest_gets_help() {
    let slips = [
        ("format = 1\n", "", "`format = 1`"),
        ("'[0-9]+'", "\"\\d+\"", "single quotes"),
        ("'[0-9]+'", "'^[0-9]+'", "leave it out"),
        ("'[0-9]+'", "'[0-9]*'", "try `+`"),
        ("[[token]]", "[token]", "double brackets"),
        ("\"number\"", "number", "plain quotes"),
        ("\"blank\"", "\"comment\"", "kind `blank`"),
        ("\"MOD\"", "\"ADV\"", "declare `ADV`"),
        ("plus = ", "+ = ", "spelling in quotes"),
        ("\"add\"", "\"iota\"", "in ivy, `iota` means"),
        ("plus = \"add\"", "add = \"+\"", "and then its primitive"),
        ("\"( )\"", "[\"(\", \")\"]", "one string"),
        ("\"( )\"", "\"( ) [ ]\"", "`@bracket [ ]`"),
        ("origin = 1", "origin = \"1\"", "without the quotes"),
        ("[profile]\nnumbers = \"exact\"\n", "", "`[profile]`"),
        ("[profile]", "⍝ numbers\n[profile]", "starts with `#`"),
        ("' +'", "'#.*'", "kind `blank`"),
        ("'[;\\n]'", "';'", "kind `separator`"),
        ("target = \"NAME\"\n", "", "`target` under `[names]`"),
    ];
    for (old, new, expected) in slips {
        let run = run_changed(old, new, "n is 3\n1 plus (n)");
        assert!(has_help(&run, expected), "{new}: {}", run.stderr);
    }
}
