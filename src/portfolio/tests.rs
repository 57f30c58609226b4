//! Real solvers against the exact evaluator. Solvers that misbehave are tested through the command.

use std::time::Duration;

use super::*;
use crate::smt::Script;
use crate::term::testing::{Generator, effort};
use crate::term::{Evaluator, Op, Rational, Sort, Term, TermMap, Terms, mask};

const PATIENCE: Duration = Duration::from_secs(120);

fn each_solver_alone() -> Vec<Portfolio> {
    let alone = |name: &str| Portfolio::discover(&[name.to_owned()], None).unwrap();
    ["yices", "z3", "cvc5"].map(alone).into()
}

fn solve(portfolio: &Portfolio, script: &Script) -> Answer {
    let mut race = portfolio.race(&Budget::unlimited());
    race.enter(0, script).unwrap();
    match race.next(PATIENCE).unwrap() {
        Progress::Answered { answer, .. } => answer,
        other => panic!("{other:?} on\n{}", script.standalone(&[])),
    }
}

/// Asks each solver for the values of `roots` with the inputs pinned, and compares.
fn assert_solvers_agree(terms: &mut Terms, roots: &[Term], inputs: &TermMap<Value>) {
    let mut expected = inputs.clone();
    let mut assertions = Vec::new();
    for (&input, value) in inputs {
        let value = terms.constant(terms.sort(input), value.clone());
        assertions.push(terms.verbatim(Op::Eq, Sort::Bool, &[input, value]));
    }
    let mut computed = TermMap::default();
    for &root in roots {
        let result = terms.input("result", terms.sort(root));
        assertions.push(terms.verbatim(Op::Eq, Sort::Bool, &[result, root]));
        expected.insert(result, Evaluator::once(terms, root, inputs));
        computed.insert(result, root);
    }
    let script = Script::compile(terms, &assertions);
    for portfolio in each_solver_alone() {
        let solver = portfolio.solvers[0].name();
        let Answer::Sat(model) = solve(&portfolio, &script) else {
            panic!("{solver} finds no model");
        };
        for (variable, value) in script.variables().iter().zip(model) {
            let op = computed.get(variable).map(|&root| terms.op(root));
            assert_eq!(value, expected[variable], "{solver} on {op:?}");
        }
    }
}

fn pinned(terms: &mut Terms, sort: Sort, values: Vec<Value>) -> (Vec<Term>, TermMap<Value>) {
    let inputs = Vec::from_iter(values.iter().map(|_| terms.input("x", sort)));
    (inputs.clone(), inputs.into_iter().zip(values).collect())
}

#[test]
fn solvers_agree_with_the_evaluator_on_every_machine_operator_at_the_edges() {
    use Op::*;
    for width in [1, 7, 64, 128] {
        let (mut terms, sort) = (Terms::new(), Sort::Bits(width));
        let half = 1 << (width - 1);
        let edges = [0, 1, width.into(), half - 1, half, mask(width)];
        let (inputs, values) = pinned(&mut terms, sort, edges.map(|e| Value::of(sort, e)).into());
        let mut roots = Vec::new();
        let mut add = |op, sort: Sort, operands: &[Term]| {
            if sort.width() <= 128 {
                roots.push(terms.verbatim(op, sort, operands));
            }
        };
        for &a in &inputs {
            add(ZeroExtend, Sort::Bits(width + 3), &[a]);
            add(SignExtend, Sort::Bits(width + 3), &[a]);
            add(
                Extract { low: width / 2 },
                Sort::Bits(width - width / 2),
                &[a],
            );
            for &b in &inputs {
                for op in [
                    Add, Mul, UDiv, URem, SDiv, SRem, Shl, LShr, AShr, BitAnd, BitOr, BitXor,
                ] {
                    add(op, sort, &[a, b]);
                }
                for op in [Eq, Ult, Slt] {
                    add(op, Sort::Bool, &[a, b]);
                }
                add(Concat, Sort::Bits(2 * width), &[a, b]);
            }
        }
        assert_solvers_agree(&mut terms, &roots, &values);
    }
}

#[test]
fn solvers_agree_with_the_evaluator_on_every_real_operator() {
    let mut terms = Terms::new();
    let real = |(top, bottom): (i32, i32)| Value::Real(Rational::new(top.into(), bottom.into()));
    let edges = [(0, 1), (-3, 1), (-5, 2), (1, 3)].map(real);
    let (inputs, values) = pinned(&mut terms, Sort::Real, edges.into());
    let mut roots = Vec::new();
    for pair in inputs
        .iter()
        .flat_map(|&a| inputs.iter().map(move |&b| [a, b]))
    {
        roots.extend([Op::Add, Op::Mul, Op::Div].map(|op| terms.verbatim(op, Sort::Real, &pair)));
        roots.extend([Op::Eq, Op::Less].map(|op| terms.verbatim(op, Sort::Bool, &pair)));
    }
    assert_solvers_agree(&mut terms, &roots, &values);
}

#[test]
fn solvers_agree_with_the_evaluator_on_generated_terms() {
    for seed in 0..8 * effort() {
        let mut generator = Generator::new(seed);
        let mut roots = Vec::new();
        for _ in 0..10 {
            for sort in [Sort::Bool, Sort::Bits(generator.any_width()), Sort::Real] {
                let pair = generator.term(sort, 3);
                roots.extend([pair.verbatim, pair.simplified]);
            }
        }
        let values = generator.assignment();
        assert_solvers_agree(&mut generator.terms, &roots, &values);
    }
}

#[test]
fn every_solver_takes_bit_vectors_with_nonlinear_reals() {
    let mut terms = Terms::new();
    let x = terms.input("x", Sort::Bits(4));
    let real = terms.verbatim(Op::ToReal, Sort::Real, &[x]);
    let square = terms.verbatim(Op::Mul, Sort::Real, &[real, real]);
    let target = terms.real(Rational::from_integer(169.into()));
    let equal = terms.verbatim(Op::Eq, Sort::Bool, &[square, target]);
    let script = Script::compile(&terms, &[equal]);
    for portfolio in each_solver_alone() {
        assert_eq!(
            solve(&portfolio, &script),
            Answer::Sat(vec![Value::Bits(13)])
        );
    }
}

#[test]
fn a_race_on_one_core_goes_on_until_all_that_were_not_withdrawn_have_answered() {
    let mut terms = Terms::new();
    let flag = terms.input("p", Sort::Bool);
    let [sat, unsat] = [flag, Term::FALSE].map(|term| Script::compile(&terms, &[term]));
    let mut race = Portfolio::discover(&[], Some(1))
        .unwrap()
        .race(&Budget::unlimited());
    race.enter(0, &sat).unwrap();
    race.enter(1, &sat).unwrap();
    race.enter_excluding(2, &unsat, "z3").unwrap();
    race.withdraw(0);
    let mut answers = Vec::new();
    while let Progress::Answered {
        tag,
        solver,
        answer,
    } = race.next(PATIENCE).unwrap()
    {
        assert_eq!(answer == Answer::Unsat, tag == 2);
        answers.push(format!("{tag} {solver}"));
    }
    answers.sort();
    assert_eq!(answers, ["1 cvc5", "1 yices", "1 z3", "2 cvc5", "2 yices"]);
}

#[test]
fn an_incremental_solver_forgets_exactly_what_is_no_longer_asserted() {
    let mut terms = Terms::new();
    let [x, y] = ["x", "x"].map(|name| terms.input(name, Sort::Bits(8)));
    let [five, seven] = [5, 7].map(|value| terms.bits(8, value));
    let (above, below) = (terms.ult(five, x), terms.ult(x, seven));
    let (is_five, same, sum) = (terms.eq(x, five), terms.eq(x, y), terms.add(x, y));
    let real = terms.verbatim(Op::ToReal, Sort::Real, &[x]);
    let bits = |values: &[u128]| Answer::Sat(values.iter().copied().map(Value::Bits).collect());
    let six = Answer::Sat(vec![Value::of(Sort::Real, 6)]);
    let questions: [(&[Term], &[Term], Answer); 8] = [
        (&[above, below], &[x], bits(&[6])),
        (&[above, below, same], &[sum, y, five], bits(&[12, 6, 5])),
        (&[above, is_five], &[], Answer::Unsat),
        (&[above, is_five, same], &[], Answer::Unsat),
        (&[same, is_five], &[sum], bits(&[10])),
        (&[], &[], bits(&[])),
        (&[above, below], &[real], six),
        (&[is_five], &[x], bits(&[5])),
    ];
    for portfolio in each_solver_alone() {
        let mut solver = portfolio.incremental(&Budget::unlimited());
        for (assertions, wanted, expected) in &questions {
            let answer = solver.check(&terms, assertions, wanted, PATIENCE).unwrap();
            assert_eq!(answer.as_ref(), Some(expected));
        }
    }
}

#[test]
fn an_incremental_solver_that_hangs_dies_or_lies_is_replaced() {
    for script in [
        "exec sleep 1000",
        "exit 1",
        "echo unsat",
        "echo '(error \"no\")'; echo unsat",
    ] {
        let mut portfolio = Portfolio::discover(&["yices".to_owned()], None).unwrap();
        let mut profile = Profile::default();
        profile.arguments = vec!["-c".to_owned(), script.to_owned()];
        let program = "/bin/sh".into();
        portfolio
            .solvers
            .insert(0, Arc::new(Solver { profile, program }));
        let mut solver = portfolio.incremental(&Budget::unlimited());
        let answer = solver.check(&Terms::new(), &[], &[], PATIENCE).unwrap();
        assert_eq!(answer, Some(Answer::Sat(Vec::new())));
    }
}
