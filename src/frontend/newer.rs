//! Rewrites the text of IR from other releases of LLVM, mostly 20 to 22, so that LLVM 19 reads it.
//!
//! What goes is only advice to the optimiser or the debugger. Quoted text is never touched,
//! and every line keeps its number, so that errors point into the original.

/// Attributes and flags, which are dropped together with their arguments in parentheses.
const ADVICE: &[&str] = &[
    "captures",
    "coro_elide_safe",
    "dead_on_return",
    "denormal_fpenv",
    "inrange",
    "memory",
    "nocreateundeforpoison",
    "nodivergencesource",
    "noext",
    "range",
    "samesign",
    "sanitize_alloc_token",
    "sanitize_realtime",
    "sanitize_realtime_blocking",
    "sanitize_type",
];

/// Flags that LLVM 19 knows, but not on `fptrunc` and `fpext`.
const FAST_MATH: &[&str] = &[
    "afn", "arcp", "contract", "fast", "ninf", "nnan", "nsz", "reassoc",
];

/// Fields of debug information, each with the only kind of node that lacks it, if others have it.
const DEBUG_FIELDS: &[(&str, &str)] = &[
    ("atomGroup:", ""),
    ("atomRank:", ""),
    ("bitStride:", ""),
    ("column:", "!DILabel("),
    ("coroSuspendIdx:", ""),
    ("dataSize:", ""),
    ("enumKind:", ""),
    ("isArtificial:", ""),
    ("keyInstructions:", ""),
    ("num_extra_inhabitants:", ""),
    ("specification:", ""),
];

pub fn to_llvm_19(text: &[u8]) -> Vec<u8> {
    let mut result = Vec::with_capacity(text.len());
    for line in text.split(|&byte| byte == b'\n') {
        match str::from_utf8(line) {
            Ok(line) => rewrite_line(line, &mut result),
            Err(_) => result.extend(line),
        }
        result.push(b'\n');
    }
    result
}

fn rewrite_line(line: &str, result: &mut Vec<u8>) {
    let head = line.split('"').next().unwrap_or(line);
    // Records of variables grow new kinds.
    if head.trim_start().starts_with("#dbg_") {
        return;
    }
    // Lifetime markers lost their first parameter, a size, for which -1 means "all".
    if head.contains(" void @llvm.lifetime.") && head.contains(".p0(ptr") {
        let size = if head.starts_with("declare") {
            "i64"
        } else {
            "i64 -1"
        };
        return rewrite_line(
            &line.replace(".p0(ptr", &format!(".p0({size}, ptr")),
            result,
        );
    }
    for (index, part) in line.split('"').enumerate() {
        if index > 0 {
            result.push(b'"');
        }
        match index % 2 {
            0 if head.starts_with('!') => drop_debug_fields(part, head, result),
            0 => drop_advice(part, head, result),
            _ => result.extend(part.as_bytes()),
        }
    }
    // A group of attributes may not be empty.
    if head.starts_with("attributes #") && result.ends_with(b"{ }") {
        result.pop();
        result.extend(b"\"none\" }");
    }
}

fn drop_advice(code: &str, head: &str, result: &mut Vec<u8>) {
    let resizes_float = head.contains("= fptrunc ") || head.contains("= fpext ");
    let mut rest = code;
    while let Some((before, after)) = rest.split_once(' ') {
        result.extend(before.as_bytes());
        let is_letter = |c: char| c.is_ascii_alphanumeric() || "_.:".contains(c);
        let (word, tail) = after.split_at(after.find(|c| !is_letter(c)).unwrap_or(after.len()));
        if ADVICE.contains(&word) || resizes_float && FAST_MATH.contains(&word) {
            let arguments = tail.strip_prefix('(').and_then(|tail| tail.split_once(')'));
            rest = arguments.map_or(tail, |(_, tail)| tail);
        } else {
            let word = if word == "ptrtoaddr" {
                "ptrtoint"
            } else {
                word
            };
            result.push(b' ');
            result.extend(word.as_bytes());
            rest = tail;
        }
    }
    result.extend(rest.as_bytes());
}

fn drop_debug_fields(code: &str, head: &str, result: &mut Vec<u8>) {
    for (index, field) in code.split(", ").enumerate() {
        let is_new = |&(name, node): &(&str, &str)| field.starts_with(name) && head.contains(node);
        if index > 0 && DEBUG_FIELDS.iter().any(is_new) {
            result.extend(field.find(')').map_or("", |end| &field[end..]).as_bytes());
        } else {
            result.extend(if index > 0 { b", ".as_slice() } else { b"" });
            result.extend(field.as_bytes());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rewritten(line: &str) -> String {
        let text = String::from_utf8(to_llvm_19(line.as_bytes())).unwrap();
        text.trim_end().to_owned()
    }

    #[test]
    fn newer_syntax_is_dropped() {
        for (newer, older) in [
            (
                "  %c = icmp samesign ult i8 %a, 3",
                "  %c = icmp ult i8 %a, 3",
            ),
            (
                "declare void @f(ptr captures(address, provenance) %0, ptr dead_on_return)",
                "declare void @f(ptr %0, ptr)",
            ),
            (
                "attributes #1 = { memory(errnomem: write) }",
                "attributes #1 = { \"none\" }",
            ),
            (
                "  call void @llvm.lifetime.start.p0(ptr %x)",
                "  call void @llvm.lifetime.start.p0(i64 -1, ptr %x)",
            ),
            ("    #dbg_declare_value(ptr %x, !1, !2)", ""),
            (
                "  %d = fpext nnan float %f to double",
                "  %d = fpext float %f to double",
            ),
            (
                "  %i = ptrtoaddr ptr %p to i64",
                "  %i = ptrtoint ptr %p to i64",
            ),
            (
                "!3 = !DILocation(line: 1, column: 2, scope: !4, atomGroup: 5, atomRank: 1)",
                "!3 = !DILocation(line: 1, column: 2, scope: !4)",
            ),
            (
                "!3 = !DILabel(name: \"x\", line: 1, column: 2)",
                "!3 = !DILabel(name: \"x\", line: 1)",
            ),
        ] {
            assert_eq!(rewritten(newer), older);
        }
    }

    #[test]
    fn names_and_text_that_look_like_it_are_kept() {
        for line in [
            "@s = constant [40 x i8] c\"a samesign void @llvm.lifetime.p0(ptr b\"",
            "  %range = call i32 @memory(i32 %captures)",
            "  range: ; a label",
            "  %x = fadd fast float %a, %b",
        ] {
            assert_eq!(rewritten(line), line);
        }
    }
}
