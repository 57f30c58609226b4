; run: verify
; exit: 2
; says: from clang 40.1
; says: line $novelty
; says: give the source file instead
define i32 @main() {
  %answer = foresee i32 42 ; <- novelty
  ret i32 %answer
}

!llvm.ident = !{!0}
!0 = !{!"clang version 40.1.0"}
