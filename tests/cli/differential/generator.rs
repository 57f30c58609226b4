//! Small C programs with one 8-bit input `x`, events `hit` and `given`, a value `v`, and no faults.

use fastrand::Rng;

/// A run has at most this many sequences of draws, and so at most nine draws.
const MAX_OUTCOMES: u32 = 512;

/// In a template `{e}` is an expression, `{c}` a condition, `{v}` a variable, `{p}` a place that can
/// be assigned, `{k}` a small constant and `{t}` a type.
type Templates = &'static [&'static str];

const TYPES: Templates = &[
    "int8_t", "uint8_t", "int16_t", "uint16_t", "int32_t", "uint32_t", "int64_t", "uint64_t",
];
const VARIABLES: Templates = &["a", "b", "c", "d"];
const CONSTANTS: Templates = &["0", "1", "1", "2", "3", "4", "5", "7", "-1", "-2"];
const LARGE_CONSTANTS: Templates = &[
    "127",
    "-128",
    "255",
    "256",
    "65535",
    "INT32_MAX",
    "INT32_MIN",
];
const PLACES: Templates = &[
    "{v}",
    "{v}",
    "{v}",
    "row[{e} & 3]",
    "row[(uint32_t){e} % 5]",
    "row[(uint32_t){k} % 5]",
    "grid[{e} & 1][(uint8_t){e} % 3]",
    "records[{e} & 1].amount",
    "records[{e} & 1].tag",
    "records[{e} & 1].low",
    "word.bytes[{e} & 3]",
    "word.halves[{e} & 1]",
    "word.whole",
    "*pointer",
];
const EXPRESSIONS: Templates = &[
    "{p}",
    "{p}",
    "({e} + {e})",
    "({e} + {k})",
    "({e} - {e})",
    "({e} * {k})",
    "((int8_t){e} * {v})",
    "({e} & {e})",
    "({e} | {e})",
    "({e} ^ {e})",
    "({e} << ({e} & 7))",
    "({e} >> ({e} & 7))",
    "({e} / (({e} & 3) + 1))",
    "({e} % (({k} & 7) + 2))",
    "(({t}){e})",
    "(-{e})",
    "(~{e})",
    "({c})",
    "({c} ? {e} : {e})",
    "find(row, 5, {e})",
    "search(row, 0, 5, {e})",
    "({c} ? twice : flipped)({e})",
    "__builtin_popcount((uint8_t){e})",
    "(int32_t)(((int8_t){e} + 0.5) / 3)",
];
const CONDITIONS: Templates = &[
    "{e} < {e}",
    "{e} <= {e}",
    "{e} == {e}",
    "{e} != {e}",
    "{v} > {k}",
    "{v} == {k}",
    "({e} & 1)",
    "({c} && {c})",
    "({c} || {c})",
    "!({c})",
];
const STATEMENTS: Templates = &[
    "{v} = {e};",
    "{v} += {e};",
    "{p} = {e};",
    "{p} = {e};",
    "{v}++;",
    "{ int32_t by = {e}; {p} += by; }",
    "swap(&row[{e} & 3], pointer);",
    "pointer = &row[(uint32_t){e} % 5];",
    "pointer = {c} ? &records[{e} & 1].amount : pointer;",
    "records[{e} & 1] = records[{e} & 1];",
    "memmove(row + ({e} & 1), row + ({e} & 1), ({e} & 3) * sizeof *row);",
    "memset(grid[{e} & 1], {e}, sizeof *grid);",
    "insert(&list, {e});",
    "{ int32_t key = pop(&list); {p} = key; }",
    "plinko_event(\"hit\", {c});",
    "plinko_event(\"given\", {c});",
    "OBSERVE({c} || {c});",
    "plinko_partition({e} & 3);",
    "if ({c}) { plinko_value(\"v\", (int16_t){e}); clear(&list); return 0; }",
];
/// Each with its greatest number of outcomes.
const DRAWS: &[(&str, u32)] = &[
    ("plinko_uniform(0, 1)", 2),
    ("plinko_uniform(-1, 1)", 3),
    ("plinko_uniform(0, 3)", 4),
    ("plinko_uniform(1, 6)", 6),
    ("plinko_uniform(0, {e} & 3)", 4),
    ("plinko_uniform({e} & 1, 2)", 3),
    ("plinko_bernoulli(1, 3)", 2),
    ("plinko_bernoulli({e} & 3, 5)", 2),
    ("plinko_bernoulli(1, ({e} & 3) + 1)", 2),
    (
        "plinko_weighted((const uint64_t[]){{e} & 1, 2, {e} & 3}, 3)",
        3,
    ),
    ("plinko_hash({e} & 1, {e} & 3, 3)", 3),
];
/// Each with its greatest number of rounds. `#` stands for the depth of nesting.
const LOOPS: &[(&str, u32)] = &[
    ("for (int i# = 0; i# < 2; i#++)", 2),
    ("for (int i# = 0; i# < 3 && {c}; i#++)", 3),
    ("for (int i# = {e} & 3; i# > 0; i#--)", 3),
    ("for (int i# = 0, n# = {e} & 3; i# < n#; i#++)", 3),
    ("for (uint8_t i# = {e} & 7; i#; i# >>= 1)", 3),
    ("for (int i# = 0; i# < 3; i# += {c} ? 1 : 2)", 3),
];

struct Generator {
    random: Rng,
    /// How many loops are open.
    loops: u32,
}

/// The body of a function that returns `int`. It calls the macro `EXPECT(x)` once the input is
/// read, and `OBSERVE` for `plinko_observe`.
pub fn program(seed: u64) -> String {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        loops: 0,
    };
    let mut text = String::from("int8_t x;\nplinko_input(&x, 1, \"x\");\nEXPECT(x);\n");
    if generator.random.u8(..3) == 0 {
        text += &generator.fill("plinko_assume(x == 0 || x % 7 > {k});\n", 0);
    }
    text += &generator.fill("{t} a = x; {t} b = x >> 4; {t} c = {k}; {t} d = {k};\n", 0);
    text += &generator.fill(
        "int32_t row[5] = {{k}, {k}, x & 3, {k}, {k}}, *pointer = row;\n",
        0,
    );
    text += &generator.fill(
        "{t} grid[2][3] = {{0}};\nunion word word = {0x01020304};\n",
        0,
    );
    // clang drops a call that follows `if (1) return`, and with it the only mention of a name.
    text += "plinko_event(\"hit\", 0); plinko_event(\"given\", 0);\n";
    text += "struct record records[2] = {{1, 2, 3, 4}, {x, 0, 0, 9}};\nstruct node *list = NULL;\n";
    let length = generator.random.u32(4..10);
    text += &generator.block(length, 2, MAX_OUTCOMES).0;
    text += &generator.fill(
        "plinko_event(\"hit\", {c});\nplinko_event(\"given\", {c});\n",
        1,
    );
    text += &generator.fill(
        "OBSERVE({c} || {c});\nplinko_partition((a + b + c + d) & 3);\n",
        1,
    );
    text += &generator.fill(
        "plinko_value(\"v\", (int16_t)(a + 3 * b - c + 5 * d + row[1] + {e}));\n",
        2,
    );
    text + "clear(&list);\nreturn 0;\n"
}

impl Generator {
    /// Statements with at most `outcomes` sequences of draws, and how many they can have.
    fn block(&mut self, length: u32, depth: u32, outcomes: u32) -> (String, u32) {
        let (mut text, mut used) = (String::new(), 1);
        for _ in 0..length {
            let (statement, factor) = self.statement(depth, outcomes / used);
            text += &statement;
            text.push('\n');
            used *= factor;
        }
        (text, used)
    }

    fn nested(&mut self, depth: u32, outcomes: u32) -> (String, u32) {
        let length = self.random.u32(1..4);
        self.block(length, depth - 1, outcomes)
    }

    fn statement(&mut self, depth: u32, outcomes: u32) -> (String, u32) {
        let (draw, range) = DRAWS[self.random.usize(..DRAWS.len())];
        match self.random.u8(..14) {
            0..=3 if range <= outcomes => {
                let operator = self.pick(&["=", "+="]);
                (
                    self.fill(
                        &format!("{{ int64_t drawn = {draw}; {{p}} {operator} drawn; }}"),
                        1,
                    ),
                    range,
                )
            }
            4 if depth > 0 && range <= outcomes => {
                let test = self.fill(&format!("if ({draw} > 0)"), 1);
                let (body, used) = self.nested(depth, outcomes / range);
                (format!("{test} {{\n{body}}}"), range * used)
            }
            5 | 6 if depth > 0 => {
                let test = self.fill("if ({c})", 2);
                let [then, otherwise] = [(); 2].map(|()| self.nested(depth, outcomes));
                (
                    format!("{test} {{\n{}}} else {{\n{}}}", then.0, otherwise.0),
                    then.1.max(otherwise.1),
                )
            }
            7 | 8 if depth > 0 => self.repetition(depth, outcomes),
            9 if depth > 0 => {
                let head = self.fill("switch ({e} & 3)", 1);
                let (first, used) = self.nested(depth, outcomes);
                let (second, more) = self.nested(depth, outcomes / used);
                (
                    format!("{head} {{\ncase 0: case 2:;\n{first}case 1:;\n{second}}}"),
                    used * more,
                )
            }
            10 if self.loops > 0 => {
                let jump = self.pick(&["if ({c}) break;", "if ({c}) continue;"]);
                (self.fill(jump, 1), 1)
            }
            _ => {
                let template = self.pick(STATEMENTS);
                (self.fill(template, 2), 1)
            }
        }
    }

    fn repetition(&mut self, depth: u32, outcomes: u32) -> (String, u32) {
        let (head, rounds) = LOOPS[self.random.usize(..LOOPS.len())];
        let head = self.fill(&head.replace('#', &self.loops.to_string()), 1);
        let each = (1u32..)
            .take_while(|each| each.pow(rounds) <= outcomes)
            .last()
            .unwrap();
        self.loops += 1;
        let (body, used) = self.nested(depth, each);
        self.loops -= 1;
        (format!("{head} {{\n{body}}}"), used.pow(rounds))
    }

    fn fill(&mut self, template: &str, depth: u32) -> String {
        let mut text = String::new();
        let mut rest = template;
        while let Some(first) = rest.chars().next() {
            let (filling, length) = match rest.get(..3).and_then(|hole| self.filling(hole, depth)) {
                Some(filling) => (filling, 3),
                None => (first.to_string(), 1),
            };
            text += &filling;
            rest = &rest[length..];
        }
        text
    }

    fn filling(&mut self, hole: &str, depth: u32) -> Option<String> {
        let templates = match (hole, depth) {
            ("{e}", _) if depth == 0 || self.random.u8(..3) == 0 => return Some(self.leaf()),
            ("{c}", 0) => &CONDITIONS[..7],
            ("{e}", _) => EXPRESSIONS,
            ("{c}", _) => CONDITIONS,
            ("{p}", _) => PLACES,
            ("{v}", _) => VARIABLES,
            ("{k}", _) => CONSTANTS,
            ("{t}", _) => TYPES,
            _ => return None,
        };
        let template = self.pick(templates);
        Some(self.fill(template, depth.saturating_sub(1)))
    }

    fn leaf(&mut self) -> String {
        let templates = match self.random.u8(..12) {
            0 | 1 if self.loops > 0 => return format!("i{}", self.random.u32(..self.loops)),
            2 => &["x"],
            3 | 4 => CONSTANTS,
            5 => LARGE_CONSTANTS,
            _ => VARIABLES,
        };
        format!("({})", self.pick(templates))
    }

    fn pick(&mut self, templates: &[&'static str]) -> &'static str {
        templates[self.random.usize(..templates.len())]
    }
}
