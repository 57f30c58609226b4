; The block's file is no file, which LLVM's verifier does not notice.
; run: verify --claim '0 < 1'
; exit: 4
; json: {"fault": {"kind": "unreachable", "line": null}}
define i32 @main() !dbg !3 {
  unreachable, !dbg !6
}

!llvm.module.flags = !{!0}
!llvm.dbg.cu = !{!2}
!0 = !{i32 2, !"Debug Info Version", i32 3}
!1 = !DIFile(filename: "lost.c", directory: ".")
!2 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1)
!3 = distinct !DISubprogram(name: "main", file: !1, type: !4, spFlags: DISPFlagDefinition, unit: !2)
!4 = !DISubroutineType(types: !{})
!5 = distinct !DILexicalBlock(scope: !3, file: !4, line: 2)
!6 = !DILocation(line: 3, scope: !5)
