//! Which categories produce which.

mod drawing;

use std::fmt;

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Reversed};
use serde::Serialize;

use crate::table::{Category, Content, Table};

#[derive(Debug, Serialize)]
pub(crate) struct Graph {
    /// The parts of a cycle stand together, and otherwise a category comes before what it produces.
    pub categories: Vec<Vertex>,
    /// Each largest set of categories that all produce one another.
    pub cycles: Vec<Vec<String>>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Vertex {
    pub name: String,
    /// What it becomes, in a bond or in brackets that name it.
    pub produces: Vec<String>,
    /// An index into the cycles.
    pub cycle: Option<usize>,
    /// Whether any text reduces to it.
    pub reachable: bool,
    /// Whether it is a goal or an error, or can become part of a goal.
    pub useful: bool,
    #[serde(skip)]
    category: Category,
    /// `produces`, as positions among the categories.
    #[serde(skip)]
    targets: Vec<usize>,
}

/// For each category, whether tokens, bonds and brackets can build it.
pub(super) fn producible(table: &Table) -> Vec<bool> {
    let mut is_produced = vec![false; table.categories().len()];
    let with_tokens =
        table.categories().filter(|&category| !table.declaration(category).tokens.is_empty());
    let mut pending: Vec<Category> = with_tokens
        .chain(table.brackets().filter_map(|bracket| table.enclose(bracket, None)))
        .collect();
    while let Some(category) = pending.pop() {
        if std::mem::replace(&mut is_produced[category.index()], true) {
            continue;
        }
        let partners = table.categories().filter(|other| is_produced[other.index()]);
        let cells = partners
            .flat_map(|other| [table.cell(category, other), table.cell(other, category)])
            .flatten();
        let enclosed =
            table.brackets().filter_map(|bracket| table.enclose(bracket, Some(category)));
        pending.extend(
            cells
                .map(|cell| cell.result)
                .chain(enclosed)
                .filter(|result| !is_produced[result.index()]),
        );
    }
    is_produced
}

fn productions(table: &Table) -> DiGraph<Category, ()> {
    let from_bonds =
        table.cells().flat_map(|(left, right, cell)| [(left, cell.result), (right, cell.result)]);
    let from_brackets =
        table.brackets().flat_map(|bracket| &table[bracket].rules).filter_map(|rule| {
            match rule.content {
                Content::Item(content) => Some((content, rule.result?)),
                Content::AnyItem | Content::Nothing => None,
            }
        });
    let mut edges: Vec<(Category, Category)> = from_bonds.chain(from_brackets).collect();
    edges.sort_unstable();
    edges.dedup();
    let mut graph = DiGraph::new();
    table.categories().for_each(|category| _ = graph.add_node(category));
    graph.extend_with_edges(edges.into_iter().map(|(from, to)| (node(from), node(to))));
    graph
}

fn node(category: Category) -> NodeIndex {
    NodeIndex::new(category.index())
}

/// For each category, whether a path leads from it to a goal.
fn leads_to_goal(table: &Table, graph: &DiGraph<Category, ()>) -> Vec<bool> {
    let mut is_useful = vec![false; graph.node_count()];
    let mut search = Dfs::empty(Reversed(graph));
    search.stack.extend(table.categories().filter(|&category| table.is_goal(category)).map(node));
    while let Some(found) = search.next(Reversed(graph)) {
        is_useful[found.index()] = true;
    }
    // Brackets that take anything have no edges, which would hide all the others.
    for bracket in table.brackets() {
        for category in table.categories() {
            is_useful[category.index()] |= table
                .enclose(bracket, Some(category))
                .is_some_and(|result| is_useful[result.index()]);
        }
    }
    is_useful
}

impl Graph {
    pub(crate) fn new(table: &Table) -> Graph {
        let graph = productions(table);
        let (is_produced, is_useful) = (producible(table), leads_to_goal(table, &graph));
        // petgraph finds components by recursion, as deep as there are categories.
        let mut components = stacker::grow(1024 * (graph.node_count() + 64), || tarjan_scc(&graph));
        components.reverse();
        components.iter_mut().for_each(|component| component.sort_unstable());
        let mut positions = vec![0; graph.node_count()];
        components
            .iter()
            .flatten()
            .enumerate()
            .for_each(|(position, member)| positions[member.index()] = position);

        let name = |&member: &NodeIndex| table.category_name(graph[member]).to_owned();
        let (mut categories, mut cycles) = (Vec::new(), Vec::new());
        for component in &components {
            let cycle = (component.len() > 1 || graph.contains_edge(component[0], component[0]))
                .then_some(cycles.len());
            cycles.extend(cycle.map(|_| component.iter().map(name).collect()));
            for member in component {
                let mut targets: Vec<NodeIndex> = graph.neighbors(*member).collect();
                targets.sort_unstable();
                categories.push(Vertex {
                    name: name(member),
                    produces: targets.iter().map(name).collect(),
                    cycle,
                    reachable: is_produced[member.index()],
                    useful: is_useful[member.index()] || table.is_error(graph[*member]),
                    category: graph[*member],
                    targets: targets.iter().map(|target| positions[target.index()]).collect(),
                });
            }
        }
        Graph { categories, cycles }
    }
}

impl Vertex {
    fn fault(&self) -> Option<&'static str> {
        (!self.reachable).then_some("unreachable").or((!self.useful).then_some("leads to no goal"))
    }
}

impl fmt::Display for Vertex {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.name)?;
        if !self.produces.is_empty() {
            write!(out, " → {}", self.produces.join(" "))?;
        }
        self.fault().map_or(Ok(()), |fault| write!(out, " ({fault})"))
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.categories.iter().try_for_each(|vertex| writeln!(out, "{vertex}"))?;
        self.cycles.iter().try_for_each(|cycle| writeln!(out, "cycle: {}", cycle.join(" ")))
    }
}
