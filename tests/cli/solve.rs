//! `solve`: other people's scripts, comparisons, resuming and job lists.

use serde_json::json;

use crate::support::{SOLVERS, Scratch};

/// A square ends in the bits 001 if it is odd, so 17 is one modulo 256 and 19 is not.
fn square_root_of(square: u8, status: &str) -> String {
    format!(
        "; a comment with (check-sat) and é\n\
         (set-option :print-success true)\n(set-option :unheard-of 1)\n(set-logic QF_BV)\n\
         (set-info :source |two (\nlines|)\n(set-info :status {status})\n\
         (declare-const |x ; y| (_ BitVec 8))\n(echo \"unsat\")\n\
         (assert (= (bvmul |x ; y| |x ; y|) (_ bv{square} 8)))\n(check-sat)\n(get-model)\n(exit)\n"
    )
}

fn with_scripts() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("set/a.smt2", square_root_of(17, "sat"));
    scratch.write("set/deeper/B.SMT2", square_root_of(19, "unknown"));
    scratch.write("set/notes.txt", "not a script");
    scratch
}

/// `text` with CRLF: in UTF-8 with a byte-order mark, in Latin-1 and in UTF-16.
pub fn as_people_save(text: &str) -> [Vec<u8>; 3] {
    let text = text.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{text}");
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    [
        marked.into(),
        text.chars().map(|c| c as u8).collect(),
        utf16,
    ]
}

/// The rows of a results table, without the column of seconds.
fn rows(scratch: &Scratch, folder: &str) -> Vec<Vec<String>> {
    let mut table = csv::Reader::from_path(scratch.path(folder).join("results.csv")).unwrap();
    let without_time = |mut row: Vec<String>| {
        row.remove(3).parse::<f64>().unwrap();
        row
    };
    table
        .deserialize()
        .map(|row| without_time(row.unwrap()))
        .collect()
}

#[test]
fn each_solver_answers_whatever_else_a_script_holds() {
    let scratch = with_scripts();
    for solver in SOLVERS {
        scratch
            .plinko(&format!("solve set --solver {solver} --json"))
            .exits(0)
            .has(json!({"results": [
                {"file": "set/a.smt2", "answer": "sat", "solver": solver},
                {"file": "set/deeper/B.SMT2", "answer": "unsat", "solver": solver},
            ]}));
    }
}

#[test]
fn scripts_are_read_as_people_save_them() {
    let scratch = Scratch::new();
    for (number, form) in as_people_save(&square_root_of(19, "unsat"))
        .iter()
        .enumerate()
    {
        scratch.write(&format!("é é/{number}.smt2"), form);
    }
    let unsat = json!({"answer": "unsat"});
    scratch
        .plinko("solve 'é é' --json")
        .exits(0)
        .has(json!({"results": [unsat, unsat, unsat]}));
}

#[test]
fn a_bad_script_is_refused_and_the_rest_are_solved() {
    let scratch = with_scripts();
    scratch.write("twice.smt2", "(check-sat)\n(check-sat)");
    scratch.write(
        "undeclared.smt2",
        "(set-logic QF_UF)(assert (and p (not p)))(check-sat)",
    );
    let refused = json!({"answer": "unknown", "outcome": "refused"});
    scratch
        .plinko("solve twice.smt2 undeclared.smt2 absent.smt2 set/a.smt2 --json")
        .exits(2)
        .says("twice.smt2:2: a second `check-sat`")
        .says("undeclared.smt2: every solver rejects it")
        .says("cannot read absent.smt2")
        .has(json!({"results": [refused, refused, refused, {"answer": "sat"}]}));
}

#[test]
fn an_answer_against_the_status_is_a_disagreement() {
    let scratch = Scratch::new();
    scratch.write("a.smt2", square_root_of(17, "unsat"));
    let outcome = scratch.plinko("solve a.smt2 --solver cvc5").exits(5);
    outcome.says("DISAGREEMENT a.smt2: sat by cvc5, but unsat by its :status");
}

#[test]
fn a_comparison_scores_right_wrong_and_late_answers() {
    let scratch = with_scripts();
    scratch.add_liar("liar", "unsat");
    scratch.add_solver("slow", "exec sleep 1000");
    let line =
        "solve set --compare --solver yices --solver liar --solver slow --timeout 2 -j 6 --json";
    let outcome = scratch.with_mocks(line).exits(5).has(json!({
        "scores": [
            {"solver": "yices", "solved": 2, "wrong": 0},
            {"solver": "slow", "solved": 0, "wrong": 0, "par2": 8.0},
            {"solver": "liar", "solved": 1, "wrong": 1},
            {"solver": "virtual best", "solved": 2},
        ],
    }));
    outcome.says("set/a.smt2: sat by its :status, yices, but unsat by liar");
    assert_eq!(
        rows(&scratch, "comparison")[1][..5],
        ["set/a.smt2", "slow", "unknown", "sat", "timeout"]
    );
    assert_eq!(
        scratch
            .read("comparison/cactus.svg")
            .matches("<circle")
            .count(),
        2 + 1 + 2
    );
}

#[test]
fn a_killed_run_resumes_and_a_changed_script_is_solved_again() {
    let scratch = with_scripts();
    scratch.add_solver_that_hangs_on_its_second_start("sat");
    let line = "solve set --solver once --jobs 1 -o out";
    scratch.kill_when(line, || scratch.lines("starts").len() == 2);

    scratch
        .with_mocks(&format!("{line} --merge"))
        .exits(3)
        .says("no record");
    scratch.with_mocks(line).exits(0);
    assert_eq!(scratch.lines("starts").len(), 3);
    scratch.write("set/a.smt2", square_root_of(33, "sat"));
    scratch.with_mocks(line).exits(0);
    assert_eq!(scratch.lines("starts").len(), 4);
}

#[test]
fn jobs_run_by_gnu_parallel_merge_to_a_single_run_whatever_their_names() {
    let scratch = with_scripts();
    let awkward = "=1+1|\"a\";{}\n'é' $(x).smt2";
    scratch.write(awkward, square_root_of(19, "unsat"));
    let line = format!("solve set {} --compare", shlex::try_quote(awkward).unwrap());
    scratch.plinko(&format!("{line} -o single")).exits(0);
    assert_eq!(scratch.run_in_parallel(&format!("{line} -o spread")), 9);
    scratch
        .plinko(&format!("{line} -o spread --merge"))
        .exits(0);

    let merged = rows(&scratch, "spread");
    assert_eq!(merged, rows(&scratch, "single"));
    assert_eq!(merged[8][..3], [&format!("'{awkward}"), "cvc5", "unsat"]);
}
