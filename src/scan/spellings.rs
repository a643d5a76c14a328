//! Finds the longest of some fixed spellings, in a trie of their bytes.

use std::ops::Range;

/// The children of a node are consecutive nodes, one for each byte in a range.
#[derive(Clone, Copy, Default)]
struct TrieNode {
    first_child: u32,
    children: u16,
    first_byte: u8,
    /// The spelling that ends here.
    spelling: Option<u16>,
}

pub(super) struct Trie {
    nodes: Vec<TrieNode>,
}

impl Trie {
    /// The spellings are sorted and distinct.
    pub fn new(spellings: &[&[u8]]) -> Trie {
        let mut nodes = vec![TrieNode::default()];
        let mut pending: Vec<(usize, usize, Range<usize>)> = vec![(0, 0, 0..spellings.len())];
        while let Some((node, depth, mut range)) = pending.pop() {
            if !range.is_empty() && spellings[range.start].len() == depth {
                nodes[node].spelling = range.next().map(|index| index as u16);
            }
            let longer = &spellings[range.clone()];
            let (Some(first), Some(last)) = (longer.first(), longer.last()) else {
                continue;
            };
            let (first_child, first_byte) = (nodes.len(), first[depth]);
            let children = u16::from(last[depth] - first_byte) + 1;
            nodes[node] =
                TrieNode { first_child: first_child as u32, children, first_byte, ..nodes[node] };
            nodes.resize(first_child + usize::from(children), TrieNode::default());
            for alike in longer.chunk_by(|one, other| one[depth] == other[depth]) {
                let child = first_child + usize::from(alike[0][depth] - first_byte);
                pending.push((child, depth + 1, range.start..range.start + alike.len()));
                range.start += alike.len();
            }
        }
        Trie { nodes }
    }

    /// The length and the index of the longest spelling that starts `text`, and how many bytes
    /// decided that.
    #[inline]
    pub fn longest(&self, text: &[u8]) -> (Option<(usize, u16)>, usize) {
        let (mut node, mut longest) = (self.nodes[0], None);
        for (position, byte) in text.iter().enumerate() {
            let offset = byte.wrapping_sub(node.first_byte);
            if u16::from(offset) >= node.children {
                return (longest, position + usize::from(node.children > 0));
            }
            node = self.nodes[node.first_child as usize + usize::from(offset)];
            longest = node.spelling.map(|index| (position + 1, index)).or(longest);
        }
        (longest, text.len())
    }
}

#[cfg(test)]
mod tests {
    use super::Trie;

    #[test]
    fn the_trie_agrees_with_trying_every_spelling() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut word = |longest| -> Vec<u8> {
            (0..random.usize(1..=longest)).map(|_| [0, 7, 8, 200, 255][random.usize(..5)]).collect()
        };
        for count in 0..60 {
            let mut spellings: Vec<Vec<u8>> = (0..count).map(|_| word(4)).collect();
            spellings.sort();
            spellings.dedup();
            let trie = Trie::new(&spellings.iter().map(Vec::as_slice).collect::<Vec<_>>());
            for text in (0..50).map(|_| word(6)) {
                let found = spellings.iter().zip(0..).filter(|(own, _)| text.starts_with(own));
                assert_eq!(
                    trie.longest(&text).0,
                    found.map(|(own, index)| (own.len(), index)).max()
                );
            }
        }
    }
}
