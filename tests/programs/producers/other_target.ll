; run: verify
; exit: 2
; says: i386-pc-linux-gnu
target datalayout = "e-p:32:32"
target triple = "i386-pc-linux-gnu"

define i32 @main() {
  ret i32 0
}
