use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn show(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Number(number) => number.to_string(),
        ExprKind::Name(name) => name.text.clone(),
        ExprKind::Probability { event, given } => {
            let parts: Vec<_> = [event].into_iter().chain(given).map(show_formula).collect();
            format!("(P {})", parts.join(" given "))
        }
        ExprKind::Expectation(name) => format!("(E {})", name.text),
        ExprKind::Variance(name) => format!("(Var {})", name.text),
        ExprKind::Negate(operand) => format!("(Negate {})", show(operand)),
        ExprKind::Binary(op, left, right) => format!("({op:?} {} {})", show(left), show(right)),
    }
}

fn show_formula(formula: &Formula) -> String {
    let list = |operands: &[Formula]| operands.iter().map(show_formula).collect::<Vec<_>>();
    match formula {
        Formula::Event(name) => name.text.clone(),
        Formula::Not(operand) => format!("(not {})", show_formula(operand)),
        Formula::And(operands) => format!("(and {})", list(operands).join(" ")),
        Formula::Or(operands) => format!("(or {})", list(operands).join(" ")),
    }
}

fn failure(claim: &str) -> String {
    parse_claim(claim).unwrap_err().to_string()
}

#[test]
fn expressions_group_as_in_mathematics() {
    for (text, tree) in [
        ("1-2-3", "(Subtract (Subtract 1 2) 3)"),
        ("n*(n-1)/2", "(Divide (Multiply n (Subtract n 1)) 2)"),
        ("-2^2", "(Negate (Power 2 2))"),
        ("2^3^-k", "(Power 2 (Power 3 (Negate k)))"),
        ("1 − 2 × 3 ** +4", "(Subtract 1 (Multiply 2 (Power 3 4)))"),
        ("P(a || !b && c | d)", "(P (or a (and (not b) c)) given d)"),
        ("Pr[¬(a ∨ b)]", "(P (not (or a b)))"),
        (
            "\tE ( größe )\u{A0}+\nVar(x_1)",
            "(Add (E größe) (Var x_1))",
        ),
        ("P('a b' && \"c|d\")", "(P (and a b c|d))"),
        ("E + P", "(Add E P)"),
    ] {
        assert_eq!(show(&parse_expression(text).unwrap().expr), tree);
    }
}

#[test]
fn decimals_are_exact() {
    for (text, value) in [
        ("0.39", "39/100"),
        (".5", "1/2"),
        ("2.", "2"),
        ("1e-6", "1/1000000"),
        ("2.5E+3", "2500"),
        ("18446744073709551617", "18446744073709551617"),
    ] {
        assert_eq!(show(&parse_expression(text).unwrap().expr), value);
    }
}

#[test]
fn relations_have_all_their_spellings() {
    for (spellings, relation) in [
        ("<", Relation::Less),
        ("<= ≤ ⩽", Relation::AtMost),
        ("== =", Relation::Equal),
        ("!= ≠", Relation::Different),
        (">= ≥ ⩾", Relation::AtLeast),
        (">", Relation::Greater),
    ] {
        for spelling in spellings.split(' ') {
            assert_eq!(
                parse_claim(&format!("P(a){spelling}1")).unwrap().relation,
                relation
            );
        }
    }
}

#[test]
fn spans_cover_what_was_typed() {
    let claim = parse_claim(" (P( a )) ≤ (1/2)^k ").unwrap();
    assert_eq!(&claim.text[claim.left.span], "P( a )");
    assert_eq!(&claim.text[claim.right.span], "(1/2)^k");
}

#[test]
fn mistakes_are_named_and_placed() {
    for (claim, start) in [
        ("", "claim:1:1: expected a number"),
        ("P(win)", "claim:1:7: expected an operator or one of"),
        (
            "P(win == 2/3",
            "claim:1:7: expected `)`, found `==` (`P` takes event names",
        ),
        ("P(win] > 0", "claim:1:6: expected `)`, found `]`"),
        ("P() > 0", "claim:1:3: expected the name of an event"),
        (
            "E(a + b) > 0",
            "claim:1:5: expected `)`, found `+` (this takes one name",
        ),
        (
            "0 < P(a) < 1",
            "claim:1:10: expected an operator or the end, found `<` (a claim has one",
        ),
        (
            "P(a) ≤ 2n",
            "claim:1:9: expected an operator or the end, found `n` (products",
        ),
        (
            "P(a) <= 5%",
            "claim:1:10: unexpected character `%` (write a fraction",
        ),
        ("P(a) <= exp(1)", "claim:1:9: there is no function `exp`"),
        ("P('a) > 0", "claim:1:3: this quote is never closed"),
        ("P(a) > .", "claim:1:8: expected digits"),
        ("P(a) > 1e99999999999", "claim:1:8: the exponent is beyond"),
    ] {
        assert!(
            failure(claim).starts_with(start),
            "{claim}: {}",
            failure(claim)
        );
    }
}

#[test]
fn limits_are_exact() {
    let nested = |depth| format!("{}1{} > 0", "(".repeat(depth), ")".repeat(depth));
    let chain = |length| format!("1{} > 0", "+1".repeat(length));
    assert!(parse_claim(&nested(MAX_NESTING)).is_ok());
    assert!(parse_claim(&chain(MAX_DEPTH)).is_ok());
    for claim in [
        nested(MAX_NESTING + 1),
        chain(MAX_DEPTH + 1),
        "-".repeat(MAX_LENGTH),
        "2^".repeat(MAX_LENGTH / 2),
        format!("P({}", "!".repeat(MAX_LENGTH / 2)),
        " ".repeat(MAX_LENGTH + 1),
    ] {
        assert!(failure(&claim).contains("the limit of"));
    }
}

#[test]
fn an_unknown_name_suggests_the_nearest() {
    let name = Name {
        text: "wni".into(),
        span: 2..5,
    };
    let message = |known| unknown_name("P(wni) > 0", &name, "event", known).to_string();
    assert!(message(&["lose", "win"]).ends_with("(did you mean `win`?)"));
    assert!(message(&[]).ends_with("(record it with plinko_event(\"wni\", ...))"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    /// Any text is a claim whose sides parse alike on their own, or an input error.
    #[test]
    fn any_text_parses_or_is_refused(
        text in r#"(P\(a\)|E\(é\)|Var|P|[()\[\]]|[-+*/^!|.'" ]|&&|<=|≥|=|1e|[0-9]|k|\PC){0,12}"#
    ) {
        match parse_claim(&text) {
            Ok(claim) => for side in [claim.left, claim.right] {
                let alone = parse_expression(&text[side.span.clone()]).unwrap();
                prop_assert_eq!(show(&alone.expr), show(&side));
            },
            Err(error) => prop_assert_eq!(error.exit_code(), 2, "{}", error),
        }
    }
}
