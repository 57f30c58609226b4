//! A persistent map from small integers. Clones share their nodes until one of them writes, so two
//! maps with a common past are compared in time proportional to what has changed.

use std::cell::Cell;
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

const DIGIT_BITS: u32 = 4;
const FANOUT: usize = 1 << DIGIT_BITS;

#[derive(Clone)]
pub struct Trie<T> {
    root: Slot<T>,
    /// The number of branches above each leaf.
    height: u32,
}

type Slot<T> = Option<Rc<Node<T>>>;

#[derive(Clone)]
struct Node<T> {
    digest: Cell<Option<u64>>,
    content: Content<T>,
}

#[derive(Clone)]
enum Content<T> {
    Leaf(T),
    Branch([Slot<T>; FANOUT]),
}

impl<T> Default for Trie<T> {
    fn default() -> Self {
        Self {
            root: None,
            height: 0,
        }
    }
}

impl<T: Clone> Trie<T> {
    #[inline]
    pub fn get(&self, key: u32) -> Option<&T> {
        let mut node = self.root.as_deref().filter(|_| self.covers(key))?;
        let mut level = self.height;
        loop {
            match &node.content {
                Content::Leaf(value) => return Some(value),
                Content::Branch(children) => {
                    level -= 1;
                    node = children[digit(key, level)].as_deref()?;
                }
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.root.is_none()
    }

    pub fn get_mut(&mut self, key: u32) -> Option<&mut T> {
        self.covers(key)
            .then(|| self.slot(key).as_mut().map(Node::leaf))?
    }

    pub fn get_or_insert_with(&mut self, key: u32, make: impl FnOnce() -> T) -> &mut T {
        Node::leaf(
            self.slot(key)
                .get_or_insert_with(|| Node::new(Content::Leaf(make()))),
        )
    }

    pub fn insert(&mut self, key: u32, value: T) {
        *self.slot(key) = Some(Node::new(Content::Leaf(value)));
    }

    /// Gives every key in `keys` the same value, which is stored once.
    pub fn fill(&mut self, keys: std::ops::Range<u32>, value: T) {
        let leaf = Node::new(Content::Leaf(value));
        keys.for_each(|key| *self.slot(key) = Some(leaf.clone()));
    }

    pub fn remove(&mut self, key: u32) {
        if self.get(key).is_some() {
            remove(&mut self.root, self.height, key);
        }
    }

    /// In the order of the keys.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &T)> {
        let keys = self.differing_keys(&Self::default()).into_iter();
        keys.filter_map(|key| Some((key, self.get(key)?)))
    }

    /// In order, the keys whose entries the two maps do not share. The values may still be equal.
    pub fn differing_keys(&self, other: &Self) -> Vec<u32> {
        let height = self.height.max(other.height);
        let [a, b] = [self, other].map(|trie| {
            let mut trie = trie.clone();
            (trie.height..height).for_each(|_| trie.grow());
            trie.root
        });
        let mut keys = Vec::new();
        collect_differences(a.as_deref(), b.as_deref(), 0, &mut keys);
        keys
    }

    /// A hash of the keys and of what `digest` makes of their values, which must be the same
    /// function at every call. Values that it maps to 0 do not count.
    pub fn digest(&self, digest: fn(&T) -> u64) -> u64 {
        self.root
            .as_ref()
            .map_or(0, |root| root.digest(self.height, digest))
    }

    fn covers(&self, key: u32) -> bool {
        u64::from(key) >> (DIGIT_BITS * self.height) == 0
    }

    fn grow(&mut self) {
        self.height += 1;
        self.root = self.root.take().map(|root| {
            let mut children = [const { None }; FANOUT];
            children[0] = Some(root);
            Node::new(Content::Branch(children))
        });
    }

    fn slot(&mut self, key: u32) -> &mut Slot<T> {
        while !self.covers(key) {
            self.grow();
        }
        (0..self.height).rev().fold(&mut self.root, |slot, level| {
            let empty = || Node::new(Content::Branch([const { None }; FANOUT]));
            &mut Node::children(slot.get_or_insert_with(empty))[digit(key, level)]
        })
    }
}

/// Counters, which start at 0.
impl Trie<u32> {
    pub fn count(&self, key: u32) -> u32 {
        self.get(key).copied().unwrap_or(0)
    }

    /// Returns the count from before.
    pub fn increment(&mut self, key: u32) -> u32 {
        let count = self.get_or_insert_with(key, || 0);
        std::mem::replace(count, *count + 1)
    }

    pub fn raise_to(&mut self, other: &Self) {
        for key in self.differing_keys(other) {
            if self.count(key) < other.count(key) {
                self.insert(key, other.count(key));
            }
        }
    }
}

impl<T: Clone> Node<T> {
    fn new(content: Content<T>) -> Rc<Self> {
        Rc::new(Self {
            digest: Cell::new(None),
            content,
        })
    }

    fn open(node: &mut Rc<Self>) -> &mut Content<T> {
        let node = Rc::make_mut(node);
        node.digest.set(None);
        &mut node.content
    }

    fn leaf(node: &mut Rc<Self>) -> &mut T {
        match Self::open(node) {
            Content::Leaf(value) => value,
            Content::Branch(_) => unreachable!("a branch at the lowest level"),
        }
    }

    fn children(node: &mut Rc<Self>) -> &mut [Slot<T>; FANOUT] {
        match Self::open(node) {
            Content::Branch(children) => children,
            Content::Leaf(_) => unreachable!("a leaf above the lowest level"),
        }
    }

    fn child(&self, index: usize) -> Option<&Self> {
        match &self.content {
            Content::Branch(children) => children[index].as_deref(),
            Content::Leaf(_) => None,
        }
    }

    fn digest(&self, level: u32, of_value: fn(&T) -> u64) -> u64 {
        // The first child has weight 1, so that growing taller changes nothing.
        let weight = |index| {
            if index == 0 {
                1
            } else {
                hash((level, index)) | 1
            }
        };
        let weighted = |index| {
            Some(
                self.child(index)?
                    .digest(level - 1, of_value)
                    .wrapping_mul(weight(index)),
            )
        };
        let digest = self.digest.get().unwrap_or_else(|| match &self.content {
            Content::Leaf(value) => of_value(value),
            Content::Branch(_) => (0..FANOUT).filter_map(weighted).fold(0, u64::wrapping_add),
        });
        self.digest.set(Some(digest));
        digest
    }
}

/// A hash whose sums and products rarely collide.
pub fn hash(value: impl Hash) -> u64 {
    let weak = FxBuildHasher.hash_one(value);
    (weak ^ weak >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

fn digit(key: u32, level: u32) -> usize {
    (key >> (DIGIT_BITS * level)) as usize % FANOUT
}

fn remove<T: Clone>(slot: &mut Slot<T>, height: u32, key: u32) {
    if let Some(node) = slot.as_mut().filter(|_| height > 0) {
        let children = Node::children(node);
        let child = &mut children[digit(key, height - 1)];
        remove(child, height - 1, key);
        if child.is_some() || children.iter().any(Option::is_some) {
            return;
        }
    }
    *slot = None;
}

fn collect_differences<T: Clone>(
    a: Option<&Node<T>>,
    b: Option<&Node<T>>,
    prefix: u32,
    keys: &mut Vec<u32>,
) {
    if a.map(std::ptr::from_ref) == b.map(std::ptr::from_ref) {
        return;
    }
    if let Some(Node {
        content: Content::Leaf(_),
        ..
    }) = a.or(b)
    {
        return keys.push(prefix);
    }
    for index in 0..FANOUT {
        let [a, b] = [a, b].map(|node| node?.child(index));
        collect_differences(a, b, prefix << DIGIT_BITS | index as u32, keys);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn behaves_as_a_map_whose_clones_keep_their_contents() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut trie, mut model) = (Trie::default(), BTreeMap::new());
        let mut snapshots = Vec::new();
        for step in 0..2000 {
            let key = random.u32(..)
                >> random
                    .u32(..32)
                    .max(32u32.saturating_sub(step / 50).min(31));
            if random.u8(..3) == 0 {
                trie.remove(key);
                model.remove(&key);
            } else {
                *trie.get_or_insert_with(key, || 0) += step;
                *model.entry(key).or_insert(0) += step;
            }
            if step % 100 == 0 {
                snapshots.push((trie.clone(), model.clone()));
            }
        }
        for (trie, model) in snapshots {
            assert!(
                trie.iter()
                    .eq(model.iter().map(|(&key, value)| (key, value)))
            );
        }
    }

    #[test]
    fn only_what_was_written_differs() {
        let mut before = Trie::default();
        (0..100).for_each(|key| before.insert(key, key));
        let mut after = before.clone();
        after.insert(7, 0);
        after.remove(64);
        after.insert(70_000, 1);
        assert_eq!(before.differing_keys(&after), [7, 64, 70_000]);
    }

    #[test]
    fn the_digest_follows_the_contents_and_not_the_history() {
        let digest = |trie: &Trie<u64>| trie.digest(|&value| value);
        let mut trie = Trie::default();
        trie.insert(3, 5);
        let first = digest(&trie);
        trie.insert(9000, 5);
        assert_ne!(digest(&trie), first);
        trie.remove(9000);
        trie.insert(40, 0);
        assert_eq!(digest(&trie), first);
    }
}
