//! Finds the parts of a problem that have nothing to do with each other.

use super::{Term, TermMap, Terms};

impl Terms {
    /// Groups `parts` so that no two groups share a node that `matters`, such as one that depends on
    /// draws. Adds the nodes visited to `work`.
    pub fn independent_groups(
        &self,
        parts: &[Term],
        matters: fn(&Self, Term) -> bool,
        work: &mut u64,
    ) -> Vec<Vec<Term>> {
        fn leader(leaders: &mut [usize], mut part: usize) -> usize {
            while leaders[part] != part {
                leaders[part] = leaders[leaders[part]];
                part = leaders[part];
            }
            part
        }
        let mut leaders: Vec<usize> = (0..parts.len()).collect();
        let mut owners = TermMap::default();
        let mut pending = Vec::new();
        for (part, &root) in parts.iter().enumerate() {
            pending.push(root);
            while let Some(term) = pending.pop() {
                if !matters(self, term) {
                    continue;
                }
                match owners.insert(term, part) {
                    None => pending.extend_from_slice(self.operands(term)),
                    Some(other) => {
                        let (a, b) = (leader(&mut leaders, other), leader(&mut leaders, part));
                        leaders[a.max(b)] = a.min(b);
                    }
                }
            }
        }
        *work += owners.len() as u64;
        let mut groups = vec![Vec::new(); parts.len()];
        for (part, &term) in parts.iter().enumerate() {
            groups[leader(&mut leaders, part)].push(term);
        }
        groups.retain(|group| !group.is_empty());
        groups
    }
}
