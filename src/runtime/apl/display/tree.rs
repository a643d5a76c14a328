//! The drawing of a function's tree, in which neighbouring branches are as close as their outlines allow.

use crate::array::{Kind, Result, check_size};

/// Rows of characters. Positions are counted from the root, which is in the first row.
pub(super) struct TreeDiagram(Vec<DiagramRow>);

struct DiagramRow {
    start: isize,
    characters: Vec<char>,
}

impl DiagramRow {
    fn end(&self) -> isize {
        self.start + self.characters.len() as isize
    }
}

impl TreeDiagram {
    pub fn leaf(label: &str) -> TreeDiagram {
        TreeDiagram(
            label
                .split('\n')
                .map(|line| DiagramRow { start: 0, characters: line.chars().collect() })
                .collect(),
        )
    }

    /// Joins one, two or three branches, under a label if there is one.
    pub fn fork(label: Option<&str>, branches: Vec<TreeDiagram>) -> Result<TreeDiagram> {
        let (mut rows, mut roots) = (Vec::new(), Vec::new());
        for TreeDiagram(branch) in branches {
            let clearances = rows
                .iter()
                .zip(&branch)
                .map(|(left, right): (&DiagramRow, &DiagramRow)| left.end() + 1 - right.start);
            let position = clearances.max().unwrap_or(0);
            roots.push(position);
            for (depth, mut row) in branch.into_iter().enumerate() {
                row.start += position;
                let Some(left) = rows.get_mut(depth) else {
                    rows.push(row);
                    continue;
                };
                check_size((row.end() - left.end()) as usize, Kind::C32)?;
                left.characters.resize((row.start - left.start) as usize, ' ');
                left.characters.extend(row.characters);
            }
        }
        let (root, joint, last) = match roots[..] {
            [_, last] => (last / 2, '┴', last),
            [_, middle, last] => (middle, '┼', last),
            _ => (2, '┘', 2),
        };
        let mut line = vec!['─'; last as usize + 1];
        (line[0], line[last as usize]) = ('┌', '┐');
        line[root as usize] = joint;
        rows.insert(0, DiagramRow { start: 0, characters: line });
        rows.iter_mut().for_each(|row| row.start -= root);
        rows.splice(..0, label.into_iter().flat_map(|label| TreeDiagram::leaf(label).0));
        Ok(TreeDiagram(rows))
    }

    pub fn lines(&self) -> Result<Vec<String>> {
        let margin = self.0.iter().map(|row| row.start).min().unwrap_or(0);
        let line = |row: &DiagramRow| {
            check_size((row.end() - margin) as usize, Kind::C32)?;
            Ok(" ".repeat((row.start - margin) as usize) + &String::from_iter(&row.characters))
        };
        self.0.iter().map(line).collect()
    }
}
