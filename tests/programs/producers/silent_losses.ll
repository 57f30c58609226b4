; What the llvm-ir crate loses without a word, or panics on.
;
; A constant getelementptr, in an instruction, in an initialiser and within another constant.
; run: eval
; value: E(element) = 50
; value: E(initialised) = 60
; value: E(nested) = 20
;
; Integers of more than 64 bits, as an operand, in an initialiser and as a case.
; run: eval
; value: E(wide) = 5
; value: E(wide_initialiser) = -3
; value: E(wide_case) = 2
;
; A long double that no double can hold.
; run: eval
; value: E(long_double) = 1
;
; Numbered globals after an unnamed function, wrapped functions, and a name that is not UTF-8.
; run: eval
; value: E(numbered) = 11
; value: E(wrapped) = 14
; value: E(latin) = 9
%row = type { i8, [2 x i32] }

@0 = global i64 11
@1 = global i64 22
@rows = global [2 x %row] [%row { i8 1, [2 x i32] [i32 20, i32 30] }, %row { i8 4, [2 x i32] [i32 50, i32 60] }]
@last = global { ptr } { ptr getelementptr ([2 x %row], ptr @rows, i64 0, i64 1, i32 1, i64 1) }
@wides = global [1 x i128] [i128 -55340232221128654847]
@"caf\E9" = global i64 9

@element = constant [8 x i8] c"element\00"
@initialised = constant [12 x i8] c"initialised\00"
@nested = constant [7 x i8] c"nested\00"
@wide = constant [5 x i8] c"wide\00"
@wide_initialiser = constant [17 x i8] c"wide_initialiser\00"
@wide_case = constant [10 x i8] c"wide_case\00"
@long_double = constant [12 x i8] c"long_double\00"
@numbered = constant [9 x i8] c"numbered\00"
@wrapped = constant [8 x i8] c"wrapped\00"
@latin = constant [6 x i8] c"latin\00"

declare void @plinko_value(ptr, i64)

define internal i64 @2() {
  ret i64 7
}

define void @record_i32(ptr %name, ptr %address) {
  %narrow = load i32, ptr %address
  %value = sext i32 %narrow to i64
  call void @plinko_value(ptr %name, i64 %value)
  ret void
}

define void @record_high_half(ptr %name, i128 %both) {
  %high = ashr i128 %both, 64
  %value = trunc i128 %high to i64
  call void @plinko_value(ptr %name, i64 %value)
  ret void
}

define i64 @choose(i128 %key) {
  switch i128 %key, label %other [ i128 1, label %low  i128 18446744073709551617, label %high ]
low:
  ret i64 1
high:
  ret i64 2
other:
  ret i64 3
}

define i32 @main() {
  call void @record_i32(ptr @element, ptr getelementptr (%row, ptr @rows, i64 1, i32 1))
  %last = load ptr, ptr @last
  call void @record_i32(ptr @initialised, ptr %last)
  call void @plinko_value(ptr @nested, i64 sub (i64 ptrtoint (ptr getelementptr (%row, ptr @rows, i64 1, i32 1, i64 1) to i64), i64 ptrtoint (ptr @rows to i64)))

  call void @record_high_half(ptr @wide, i128 92233720368547758081)
  %stored = load i128, ptr @wides
  call void @record_high_half(ptr @wide_initialiser, i128 %stored)
  %chosen = call i64 @choose(i128 18446744073709551617)
  call void @plinko_value(ptr @wide_case, i64 %chosen)

  %odd = fptoui x86_fp80 0xK403E8000000000000001 to i64
  %bit = and i64 %odd, 1
  call void @plinko_value(ptr @long_double, i64 %bit)

  %first = load i64, ptr @0
  call void @plinko_value(ptr @numbered, i64 %first)
  %seven = call i64 no_cfi @2()
  %again = call i64 dso_local_equivalent @2()
  %sum = add i64 %seven, %again
  call void @plinko_value(ptr @wrapped, i64 %sum)
  %nine = load i64, ptr @"caf\E9"
  call void @plinko_value(ptr @latin, i64 %nine)
  ret i32 0
}
