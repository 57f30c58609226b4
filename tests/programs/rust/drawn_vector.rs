// A library with no `main`, called from C. Of six coins, 3 show heads on average, and the places
// of those that do add up to 15/2.
// run: eval drawn_vector_caller.c
// value: E(count) = 3
// value: E(places) = 15/2
#[no_mangle]
pub extern "C" fn keep_some(coin: extern "C" fn() -> bool, places: &mut usize) -> usize {
    let kept: Vec<usize> = (0..6).filter(|_| coin()).collect();
    *places = kept.iter().sum();
    kept.len()
}
