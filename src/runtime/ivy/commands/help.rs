//! `)help`, drawn from the declarations of the operators and commands, and `)demo`.

use std::io::{self, IsTerminal};
use std::rc::Rc;

use super::{COMMANDS, text};
use crate::array::{Error, Result};
use crate::dialect::glossary;
use crate::eval::{Host, Machine, Primitive};
use crate::runtime::ivy::session;
use crate::runtime::ivy::settings::Setting;
use crate::runtime::ivy::workspace::Workspace;
use crate::source::{Source, excerpt};

const TOUR: &str = include_str!("tour.ivy");

/// Other words for some topics.
const SYNONYMS: [(&str, &[&str]); 7] = [
    ("intro", &["introduction"]),
    ("unary", &["monadic"]),
    ("binary", &["dyadic"]),
    ("types", &["type", "conversion", "conversions", "convert"]),
    ("constants", &["constant"]),
    ("characters", &["char", "character"]),
    ("ops", &["op", "operator", "operators"]),
];

const LANGUAGE: [(&str, &str); 6] = [
    (
        "intro",
        "Operators have no precedence: each takes the operand on its left and everything on its right.\n\
         Numbers are exact, as 12, 1/3, 1.5e3 and 2j-1 are, until an irrational result makes a float.\n\
         Values side by side make a vector. x = B assigns, x[i; j] indexes, and _ is the last result.",
    ),
    (
        "types",
        "An element is an integer, a ratio, a float, a complex number, a character or a boxed array.\n\
         Arithmetic picks the kind of number by itself. To ask for a kind: float makes a float, code and\n\
         char go between characters and their numbers, text writes a value out, and ivy reads one back.",
    ),
    (
        "constants",
        "e and pi start out as variables that hold those two numbers, and )prec computes them afresh.",
    ),
    (
        "characters",
        "'a' is one character, and 'abc' a vector of three. Single and double quotes take escapes such as\n\
         \\n; back quotes take none, and may span lines. Characters can be compared, but not added.",
    ),
    (
        "ops",
        "op NAME RIGHT = BODY and op LEFT NAME RIGHT = BODY define operators. With nothing after the =,\n\
         the body is the lines up to a blank one. An argument such as (a b) takes a vector apart.\n\
         A variable is local if a call assigns it before reading it. opdelete and a header removes an op.",
    ),
    (
        "control",
        "CONDITION: RESULT ends its block if the condition holds, and :ret RESULT ends the op.\n\
         To choose, write :if TEST; BODY :end. Before the :end may come :elif TEST; BODY and :else BODY.\n\
         To loop, write :while TEST; BODY :end. Either form gives what its last statement gave.",
    ),
];

const DECORATIONS: &str = "axis";

/// One thing that there is help on.
struct HelpArticle {
    name: String,
    summary: String,
    examples: &'static str,
    topics: Vec<&'static str>,
}

impl HelpArticle {
    /// `about` has the help, and `operator` is what the spelling does when it is not a decoration.
    fn of_operator(spelling: &str, about: &Primitive, operator: Option<&Primitive>) -> HelpArticle {
        let entry = glossary::entries("ivy").iter().find(|entry| entry.about == *about);
        let family = entry.map(|entry| entry.topic);
        let operator = operator.filter(|_| family != Some(DECORATIONS));
        let valences = operator.map(|own| [("unary", own.has_monad()), ("binary", own.has_dyad())]);
        let valences =
            valences.into_iter().flatten().filter(|(_, has)| *has).map(|(valence, _)| valence);
        HelpArticle {
            name: spelling.into(),
            summary: format!("{spelling:<10}{}", about.help),
            examples: about.examples,
            topics: valences.chain(family).collect(),
        }
    }

    fn of_command(name: &str, arguments: &str, help: &str) -> HelpArticle {
        let summary = format!("{}\n\t{help}", format!("){name} {arguments}").trim_end());
        HelpArticle {
            name: name.into(),
            summary,
            examples: "",
            topics: vec!["commands", "special"],
        }
    }
}

fn articles(machine: &Machine) -> Vec<HelpArticle> {
    let prose = LANGUAGE.map(|(name, text)| HelpArticle {
        name: name.into(),
        summary: text.into(),
        examples: "",
        topics: Vec::new(),
    });
    let vocabulary = &Workspace::of(machine).vocabulary;
    let operators = vocabulary.dialect.glossary().into_iter().flat_map(|article| {
        let (spelling, operator) = (article.spelling, vocabulary.operator(article.spelling));
        article
            .primitives
            .into_iter()
            .map(move |about| HelpArticle::of_operator(spelling, about, operator))
    });
    let commands = COMMANDS
        .iter()
        .map(|command| HelpArticle::of_command(command.name, command.arguments, command.help));
    let settings =
        Setting::ALL.map(|(_, name, help)| HelpArticle::of_command(name, "[VALUE]", help));
    prose.into_iter().chain(operators).chain(commands).chain(settings).collect()
}

fn overview() -> String {
    let mut families: Vec<_> = glossary::entries("ivy").iter().map(|entry| entry.topic).collect();
    families.dedup();
    families.retain(|family| *family != DECORATIONS);
    let (language, families) = (LANGUAGE.map(|(name, _)| name).join(" "), families.join(" "));
    format!(
        ")help TOPIC, where the topics are:\n\t{language} commands unary binary axis\n\t{families}\n\
         )help NAME explains an operator or a command, and )help about TEXT searches."
    )
}

pub(super) fn help(machine: &mut Machine, argument: &str) -> Result<()> {
    let (wanted, articles) = (text(argument)?.to_lowercase(), articles(machine));
    let found = match wanted.split_once(' ').unwrap_or((&wanted, "")) {
        ("" | "help" | "about", "") => vec![overview()],
        ("about", sought) => search(&articles, &text(sought.trim())?),
        _ => look_up(&articles, &wanted),
    };
    if found.is_empty() {
        return Err(Error::undefined(format!(
            "there is no help on `{}`; `)help` lists the topics",
            excerpt(&wanted)
        )));
    }
    machine.host.print_line(&found.join("\n"))
}

fn search(articles: &[HelpArticle], sought: &str) -> Vec<String> {
    let summaries = articles.iter().map(|article| &article.summary);
    summaries.filter(|summary| summary.to_lowercase().contains(sought)).cloned().collect()
}

/// What has this name, with its examples, and the summaries of what is under this topic.
fn look_up(articles: &[HelpArticle], word: &str) -> Vec<String> {
    let synonym = SYNONYMS.iter().find(|(_, others)| others.contains(&word));
    let topic = synonym.map_or(word, |(topic, _)| topic);
    let excerpt_of = |article: &HelpArticle| {
        if ![word.trim_start_matches(')'), topic].contains(&&*article.name) {
            return article.topics.contains(&topic).then(|| article.summary.clone());
        }
        let examples = article.examples.lines().map(|line| format!("\n\t{line}"));
        Some(article.summary.clone() + &examples.collect::<String>())
    };
    articles.iter().filter_map(excerpt_of).collect()
}

pub(super) fn demo(machine: &mut Machine, _: &str) -> Result<()> {
    let mut stage =
        Workspace::start(Workspace::of(machine).vocabulary.clone(), Host::new(io::sink()))?;
    let mut trade_places = |stage: &mut Machine| {
        std::mem::swap(&mut stage.host.output, &mut machine.host.output);
        std::mem::swap(&mut stage.host.input, &mut machine.host.input);
    };
    trade_places(&mut stage);
    let outcome = perform(&mut stage);
    trade_places(&mut stage);
    outcome
}

fn perform(stage: &mut Machine) -> Result<()> {
    let pauses =
        stage.host.input.is_none() && io::stdin().is_terminal() && io::stdout().is_terminal();
    if pauses {
        stage.host.print_line("Press Enter for each step, or type quit.")?;
    }
    for step in TOUR.split("\n\n") {
        if pauses && stage.host.read_line()?.is_none_or(|answer| answer.trim() == "quit") {
            break;
        }
        stage.host.print_line(step.trim_end())?;
        session::run(stage, &Rc::new(Source::new("<demo>", step)))?;
    }
    Ok(())
}
