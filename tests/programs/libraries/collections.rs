use std::collections::{BTreeMap, BinaryHeap, HashMap, VecDeque};
use std::ffi::{CString, c_char};
use std::hint::black_box;
use std::rc::Rc;

unsafe extern "C" {
    fn plinko_value(name: *const c_char, value: i64);
}

struct Digest(u64);

impl Digest {
    fn note(&mut self, numbers: impl IntoIterator<Item = i64>) {
        for number in numbers {
            self.0 = (self.0 ^ number as u64).wrapping_mul(1099511628211).wrapping_add(1);
        }
    }
}

#[derive(Debug)]
enum Tree {
    Leaf(u128),
    Node(Box<Tree>, Rc<Tree>),
}

fn total(tree: &Tree) -> u128 {
    match tree {
        Tree::Leaf(1) => 1 << 100,
        Tree::Leaf(value) => *value,
        Tree::Node(left, right) => total(left) + total(right),
    }
}

fn main() {
    let mut digest = Digest(0);
    let mut items: Vec<i64> = (0..black_box(40)).map(|i| i * 37 % 23 - 5).collect();
    items.sort_by_key(|item| item % 4);
    digest.note(items.chunks(3).zip(items.windows(2)).map(|(a, b)| a[0] * b[1]));
    items.sort_unstable();
    items.dedup();
    items.retain(|item| item.pow(2) > 3);
    digest.note(items.binary_search(&9).map(|place| place as i64));

    let mut counts = HashMap::new();
    for item in &items {
        *counts.entry(item.abs().to_string()).or_insert(0) += 1;
    }
    let sorted: BTreeMap<_, _> = counts.into_iter().collect();
    let mut queue: VecDeque<_> = sorted.values().copied().collect();
    queue.rotate_left(3);
    digest.note(BinaryHeap::from(items).into_sorted_vec().into_iter().chain(queue));

    let tree = Tree::Node(Box::new(Tree::Leaf(black_box(1))), Rc::new(Tree::Leaf(77)));
    let text = format!("{tree:?} {:>6.2} {:#x} {sorted:?}", black_box(2.0f64).ln(), total(&tree));
    println!("{text}");
    let words: Vec<Box<dyn Fn(&str) -> i64>> = vec![
        Box::new(|word| word.parse().unwrap_or(-1)),
        Box::new(|word| word.to_uppercase().chars().map(|c| c as i64).sum()),
    ];
    digest.note(text.split([' ', ',']).flat_map(|word| words.iter().map(move |read| read(word))));

    let name = CString::new("digest").unwrap();
    unsafe { plinko_value(name.as_ptr(), (digest.0 >> 16) as i64) }
}
