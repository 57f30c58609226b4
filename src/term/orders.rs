//! Every way to order some values.

/// Lists the orders of `size` values as ranks, by inserting each value among the earlier ones.
pub struct WeakOrders {
    ties: bool,
    /// For each value, where it goes: `2k` makes a new rank `k`, and `2k + 1` joins rank `k`.
    slots: Vec<usize>,
    /// For each value, the number of ranks among the values before it.
    ranks_before: Vec<usize>,
    ranks: Vec<usize>,
    started: bool,
}

impl WeakOrders {
    pub fn new(size: usize, ties: bool) -> Self {
        Self {
            ties,
            slots: vec![0; size],
            ranks_before: vec![0; size],
            ranks: vec![0; size],
            started: false,
        }
    }

    /// The next order: the rank of each value, and the number of distinct ranks.
    pub fn advance(&mut self) -> Option<(&[usize], usize)> {
        if std::mem::replace(&mut self.started, true) {
            let value = (0..self.slots.len())
                .rfind(|&value| self.slots[value] < 2 * self.ranks_before[value])?;
            self.slots[value] += if self.ties { 1 } else { 2 };
            self.slots[value + 1..].fill(0);
        }
        let mut distinct = 0;
        for (value, &slot) in self.slots.iter().enumerate() {
            self.ranks_before[value] = distinct;
            if slot % 2 == 0 {
                self.ranks[..value]
                    .iter_mut()
                    .for_each(|rank| *rank += usize::from(*rank >= slot / 2));
                distinct += 1;
            }
            self.ranks[value] = slot / 2;
        }
        Some((&self.ranks, distinct))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_the_factorial_and_the_ordered_bell_number() {
        for (ties, expected) in [(false, 120), (true, 541)] {
            let (mut orders, mut seen) =
                (WeakOrders::new(5, ties), std::collections::HashSet::new());
            while let Some((ranks, _)) = orders.advance() {
                assert!(seen.insert(ranks.to_vec()));
            }
            assert_eq!(seen.len(), expected);
        }
    }
}
