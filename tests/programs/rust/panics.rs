// run: eval --input limit=2
// value: P(even) = 2/3
//
// run: eval --input limit=3 --expr 'P(even)'
// exit: 4
// json: {"fault": {"kind": "panic", "line": $index, "draws": ["3"]}}
//
// run: replay --input limit=3 --draws 3
// exit: 4
// json: {"fault": {"kind": "panic", "line": $index}}
//
// run: eval --input limit=-1 --expr 'P(even)'
// exit: 4
// says: assertion failed: limit >= 0
//
// run: eval --input limit=2 --check-overflow --expr 'P(even)'
// exit: 4
// json: {"fault": {"kind": "panic", "line": $sum}}
extern "C" {
    fn plinko_input(address: *mut u8, size: usize, name: *const u8);
    fn plinko_uniform(lo: i64, hi: i64) -> i64;
    fn plinko_event(name: *const u8, holds: bool);
}

fn main() {
    let mut limit = 0i64;
    unsafe { plinko_input(&mut limit as *mut i64 as *mut u8, 8, b"limit\0".as_ptr()) };
    assert!(limit >= 0);
    let items = vec![2u8, 7, 200];
    let item = items[unsafe { plinko_uniform(0, limit) } as usize]; // <- index
    let sum = item + 100; // <- sum
    println!("{item} + 100 = {sum}");
    unsafe { plinko_event(b"even\0".as_ptr(), sum % 2 == 0) };
}
