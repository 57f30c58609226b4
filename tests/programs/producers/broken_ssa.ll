; With debug information, LLVM aborts on this while it is still parsing.
; run: verify
; exit: 2
; says: does not dominate
define i32 @main() {
  %sum = add i32 %later, 1
  %later = add i32 1, 1
  ret i32 %sum
}

!llvm.module.flags = !{!0}
!0 = !{i32 2, !"Debug Info Version", i32 3}
