//! The shape of printed scripts. What they mean to real solvers is tested in `portfolio`.

use smtlib_lowlevel::{Storage, ast};

use super::*;
use crate::term::testing::Generator;
use crate::term::{Op, Rational, Term, Terms};

const BYTE: Sort = Sort::Bits(8);

/// The script's text on one line.
fn problem(terms: &Terms, assertions: &[Term]) -> String {
    let script = Script::compile(terms, assertions);
    Vec::from_iter(script.problem().split_whitespace()).join(" ")
}

/// `smtlib-lowlevel` stops in silence at what it does not know, so the last command is checked.
fn assert_parses(text: &str) {
    let storage = Storage::new();
    let ast::Script(commands) = ast::Script::parse(&storage, text).expect(text);
    assert_eq!(commands.last(), Some(&ast::Command::Exit), "{text}");
}

#[test]
fn shared_nodes_are_bound_once_and_a_level_shares_its_let() {
    let mut terms = Terms::new();
    let [x, y] = ["x", "y"].map(|name| terms.input(name, BYTE));
    let sum = terms.verbatim(Op::Add, BYTE, &[x, y]);
    let product = terms.verbatim(Op::Mul, BYTE, &[x, y]);
    let mixed = terms.verbatim(Op::BitXor, BYTE, &[sum, product]);
    let assertions = [sum, product].map(|side| terms.verbatim(Op::Ult, Sort::Bool, &[side, mixed]));
    assert_eq!(
        problem(&terms, &assertions),
        "(declare-fun x_0 () (_ BitVec 8)) (declare-fun y_1 () (_ BitVec 8)) \
         (assert (let ((t0 (bvadd x_0 y_1)) (t1 (bvmul x_0 y_1))) (let ((t2 (bvxor t0 t1))) \
         (and (bvult t0 t2) (bvult t1 t2)))))"
    );
}

#[test]
fn a_negated_conjunction_of_negations_is_an_or() {
    let mut terms = Terms::new();
    let [p, q] = ["p", "q"].map(|name| terms.input(name, Sort::Bool));
    let either = terms.or(p, q);
    assert!(problem(&terms, &[either]).ends_with("(assert (or p_0 q_1))"));
    assert_eq!(problem(&terms, &[]), "(assert true)");
}

#[test]
fn a_constant_multiplies_only_a_declared_symbol() {
    let mut terms = Terms::new();
    let [x, y] = ["x", "y"].map(|name| terms.input(name, Sort::Real));
    let factor = terms.real(Rational::new((-1).into(), 2.into()));
    let sum = terms.verbatim(Op::Add, Sort::Real, &[x, y]);
    let scaled = [sum, x].map(|term| terms.verbatim(Op::Mul, Sort::Real, &[factor, term]));
    let less = terms.verbatim(Op::Less, Sort::Bool, &scaled);
    assert!(problem(&terms, &[less]).ends_with(
        "(declare-fun s2 () Real) \
         (assert (and (= s2 (+ x_0 y_1)) (< (* (/ (- 1) 2) s2) (* (/ (- 1) 2) x_0))))"
    ));
    assert_eq!(Script::compile(&terms, &[less]).variables(), [x, y]);
}

#[test]
fn the_logic_is_the_tightest() {
    let mut terms = Terms::new();
    let flag = terms.input("p", Sort::Bool);
    let [a, b] = ["a", "b"].map(|name| terms.input(name, BYTE));
    let [x, y] = ["x", "y"].map(|name| terms.input(name, Sort::Real));
    let bits = terms.ult(a, b);
    let [sum, product] = [Op::Add, Op::Mul].map(|op| terms.verbatim(op, Sort::Real, &[x, y]));
    let [order, linear, nonlinear] =
        [y, sum, product].map(|right| terms.verbatim(Op::Less, Sort::Bool, &[x, right]));
    let cases: [(&[Term], _, _); 7] = [
        (&[flag], Some("QF_UF"), "QF_UF"),
        (&[flag, bits], Some("QF_BV"), "QF_BV"),
        (&[flag, order], Some("QF_RDL"), "QF_RDL"),
        (&[order, linear], Some("QF_LRA"), "QF_LRA"),
        (&[nonlinear], Some("QF_NRA"), "QF_NRA"),
        (&[bits, order], Some("QF_BVLRA"), "ALL"),
        (&[bits, nonlinear], None, "ALL"),
    ];
    for (assertions, standard, portable) in cases {
        let logic = Script::compile(&terms, assertions).logic();
        assert_eq!(
            (logic.standard_name(), logic.portable_name()),
            (standard, portable)
        );
    }
}

#[test]
fn a_deep_dag_with_exponentially_many_paths_prints_in_linear_size() {
    const DEPTH: usize = 100_000;
    let mut terms = Terms::new();
    let x = terms.input("x", BYTE);
    let (mut shared, mut chain) = (x, x);
    for _ in 0..DEPTH {
        shared = terms.verbatim(Op::Mul, BYTE, &[shared, shared]);
        chain = terms.verbatim(Op::UDiv, BYTE, &[chain, x]);
    }
    let equal = terms.verbatim(Op::Eq, Sort::Bool, &[shared, chain]);
    let script = Script::compile(&terms, &[equal]);
    assert_eq!(script.problem().matches("bvmul").count(), DEPTH);
    assert!(script.problem().len() < 64 * DEPTH);
}

#[test]
fn the_text_does_not_depend_on_what_else_the_store_holds() {
    let text = |unrelated: usize| {
        let mut terms = Terms::new();
        for _ in 0..unrelated {
            terms.input("other", BYTE);
        }
        let [a, b] = ["a", "b"].map(|name| terms.input(name, BYTE));
        let less = terms.ult(a, b);
        problem(&terms, &[less])
    };
    assert_eq!(text(0), text(5));
}

#[test]
fn generated_scripts_are_well_formed() {
    for seed in 0..100 {
        let mut generator = Generator::new(seed);
        let condition = generator.term(Sort::Bool, 4).verbatim;
        assert_parses(&Script::compile(&generator.terms, &[condition]).standalone(&[]));
    }
}

#[test]
fn no_name_breaks_a_script() {
    let names = [
        "a|b",
        "\"",
        ";",
        "x\n(assert false)",
        "\r(exit)",
        "größe",
        "",
        "1",
        "let",
        "\\",
    ];
    let texts = names.map(String::from);
    let mut terms = Terms::new();
    let flags = names.map(|name| terms.input(name, Sort::Bool));
    let script = Script::compile(&terms, &flags);
    let header = Header {
        generated_by: &names.concat(),
        generated_on: "2000-01-01",
        application: "",
        description: &texts,
        license: &names.concat(),
        status: Status::Sat,
    };
    for text in [
        script.standalone(&texts),
        header.benchmark("QF_UF", script.problem()),
    ] {
        assert!(text.is_ascii() && !text.contains('\r'), "{text}");
        assert_parses(&text);
        let reread = ForeignScript::parse("", &text).unwrap();
        assert_eq!(reread.query.commands.trim(), script.problem().trim());
    }
}
