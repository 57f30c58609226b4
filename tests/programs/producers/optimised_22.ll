; Generated: see optimised.c.
; run: eval --input last=31
; value: E(marked) = 63/32
;
; run: eval --input last=32 --expr 'E(marked)'
; exit: 4
; json: {"fault": {"kind": "out-of-bounds", "file": "optimised.c", "stack": [{"function": "mark", "line": 16}, {"function": "main", "line": 22}]}}
; ModuleID = 'optimised.c'
source_filename = "optimised.c"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

@.str = private unnamed_addr constant [5 x i8] c"last\00", align 1
@.str.1 = private unnamed_addr constant [7 x i8] c"marked\00", align 1

; Function Attrs: nofree noinline norecurse nosync nounwind memory(argmem: read) uwtable
define dso_local i32 @total(ptr noundef readonly captures(none) %0, i32 noundef %1) local_unnamed_addr #0 !dbg !13 {
  %3 = icmp sgt i32 %1, 0, !dbg !16
  br i1 %3, label %4, label %28, !dbg !17

4:                                                ; preds = %2
  %5 = zext nneg i32 %1 to i64, !dbg !18
  %6 = icmp ult i32 %1, 8, !dbg !19
  br i1 %6, label %25, label %7, !dbg !19

7:                                                ; preds = %4
  %8 = and i64 %5, 2147483640
  br label %9, !dbg !19

9:                                                ; preds = %9, %7
  %10 = phi i64 [ 0, %7 ], [ %19, %9 ], !dbg !20
  %11 = phi <4 x i32> [ zeroinitializer, %7 ], [ %17, %9 ]
  %12 = phi <4 x i32> [ zeroinitializer, %7 ], [ %18, %9 ]
  %13 = getelementptr inbounds nuw i32, ptr %0, i64 %10, !dbg !21
  %14 = getelementptr inbounds nuw i8, ptr %13, i64 16, !dbg !21
  %15 = load <4 x i32>, ptr %13, align 4, !dbg !21, !tbaa !9
  %16 = load <4 x i32>, ptr %14, align 4, !dbg !21, !tbaa !9
  %17 = add <4 x i32> %15, %11, !dbg !22
  %18 = add <4 x i32> %16, %12, !dbg !22
  %19 = add nuw i64 %10, 8, !dbg !20
  %20 = icmp eq i64 %19, %8, !dbg !23
  br i1 %20, label %21, label %9, !dbg !23, !llvm.loop !24

21:                                               ; preds = %9
  %22 = add <4 x i32> %18, %17, !dbg !23
  %23 = tail call i32 @llvm.vector.reduce.add.v4i32(<4 x i32> %22), !dbg !23
  %24 = icmp eq i64 %8, %5, !dbg !23
  br i1 %24, label %28, label %25, !dbg !23

25:                                               ; preds = %4, %21
  %26 = phi i64 [ 0, %4 ], [ %8, %21 ]
  %27 = phi i32 [ 0, %4 ], [ %23, %21 ]
  br label %30, !dbg !23

28:                                               ; preds = %30, %21, %2
  %29 = phi i32 [ 0, %2 ], [ %23, %21 ], [ %35, %30 ], !dbg !28
  ret i32 %29, !dbg !29

30:                                               ; preds = %25, %30
  %31 = phi i64 [ %36, %30 ], [ %26, %25 ]
  %32 = phi i32 [ %35, %30 ], [ %27, %25 ]
  %33 = getelementptr inbounds nuw i32, ptr %0, i64 %31, !dbg !21
  %34 = load i32, ptr %33, align 4, !dbg !21, !tbaa !9
  %35 = add nsw i32 %34, %32, !dbg !22
  %36 = add nuw nsw i64 %31, 1, !dbg !20
  %37 = icmp eq i64 %36, %5, !dbg !18
  br i1 %37, label %28, label %30, !dbg !23, !llvm.loop !30
}

; Function Attrs: mustprogress nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.start.p0(ptr captures(none)) #1

; Function Attrs: mustprogress nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.end.p0(ptr captures(none)) #1

; Function Attrs: nounwind uwtable
define dso_local noundef i32 @main() local_unnamed_addr #2 !dbg !31 {
  %1 = alloca i32, align 4
  %2 = alloca [32 x i32], align 16
  %3 = alloca [12 x i64], align 16
  call void @llvm.lifetime.start.p0(ptr nonnull %1) #6, !dbg !32
  call void @llvm.lifetime.start.p0(ptr nonnull %2) #6, !dbg !32
  call void @llvm.memset.p0.i64(ptr noundef nonnull align 16 dereferenceable(128) %2, i8 0, i64 128, i1 false), !dbg !33
  call void @llvm.lifetime.start.p0(ptr nonnull %3) #6, !dbg !34
  call void @__plinko_input(ptr noundef nonnull %1, i64 noundef 4, ptr noundef nonnull @.str, i64 noundef 4, i32 noundef 1, i64 noundef 0, ptr noundef nonnull %3) #6, !dbg !34
  call void @llvm.lifetime.end.p0(ptr nonnull %3) #6, !dbg !34
  %4 = load i32, ptr %1, align 4, !dbg !35, !tbaa !9
  %5 = add i32 %4, -31, !dbg !36
  %6 = icmp ult i32 %5, 2, !dbg !36
  call void @plinko_assume(i1 noundef zeroext %6) #6, !dbg !37
  %7 = load i32, ptr %1, align 4, !dbg !38, !tbaa !9
  %8 = sext i32 %7 to i64, !dbg !38
  %9 = call i64 @plinko_uniform(i64 noundef 0, i64 noundef %8) #6, !dbg !39
  %10 = shl i64 %9, 32, !dbg !40
  %11 = ashr exact i64 %10, 30, !dbg !40
  %12 = getelementptr inbounds i8, ptr %2, i64 %11, !dbg !40
  store i32 1, ptr %12, align 4, !dbg !43, !tbaa !9
  %13 = load i32, ptr %1, align 4, !dbg !38, !tbaa !9
  %14 = sext i32 %13 to i64, !dbg !38
  %15 = call i64 @plinko_uniform(i64 noundef 0, i64 noundef %14) #6, !dbg !39
  %16 = shl i64 %15, 32, !dbg !40
  %17 = ashr exact i64 %16, 30, !dbg !40
  %18 = getelementptr inbounds i8, ptr %2, i64 %17, !dbg !40
  store i32 1, ptr %18, align 4, !dbg !44, !tbaa !9
  %19 = call i32 @total(ptr noundef nonnull %2, i32 noundef 32), !dbg !45
  %20 = sext i32 %19 to i64, !dbg !45
  call void @plinko_value(ptr noundef nonnull @.str.1, i64 noundef %20) #6, !dbg !46
  call void @llvm.lifetime.end.p0(ptr nonnull %2) #6, !dbg !47
  call void @llvm.lifetime.end.p0(ptr nonnull %1) #6, !dbg !47
  ret i32 0, !dbg !48
}

; Function Attrs: mustprogress nocallback nofree nounwind willreturn memory(argmem: write)
declare void @llvm.memset.p0.i64(ptr writeonly captures(none), i8, i64, i1 immarg) #3

declare !dbg !49 void @__plinko_input(ptr noundef, i64 noundef, ptr noundef, i64 noundef, i32 noundef, i64 noundef, ptr noundef) local_unnamed_addr #4

declare !dbg !51 void @plinko_assume(i1 noundef zeroext) local_unnamed_addr #4

declare !dbg !52 i64 @plinko_uniform(i64 noundef, i64 noundef) local_unnamed_addr #4

declare !dbg !53 void @plinko_value(ptr noundef, i64 noundef) local_unnamed_addr #4

; Function Attrs: nocallback nofree nosync nounwind speculatable willreturn memory(none)
declare i32 @llvm.vector.reduce.add.v4i32(<4 x i32>) #5

attributes #0 = { nofree noinline norecurse nosync nounwind memory(argmem: read) uwtable "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #1 = { mustprogress nocallback nofree nosync nounwind willreturn memory(argmem: readwrite) }
attributes #2 = { nounwind uwtable "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #3 = { mustprogress nocallback nofree nounwind willreturn memory(argmem: write) }
attributes #4 = { "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #5 = { nocallback nofree nosync nounwind speculatable willreturn memory(none) }
attributes #6 = { nounwind }

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2, !3, !4, !5, !6, !7}
!llvm.ident = !{!8}
!llvm.errno.tbaa = !{!9}

!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, producer: "Debian clang version 22.1.8 (1~deb12u1)", isOptimized: true, runtimeVersion: 0, emissionKind: LineTablesOnly, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "optimised.c", directory: ".", checksumkind: CSK_MD5, checksum: "62bc021fc7045900dfc0b13a9a3c58aa")
!2 = !{i32 7, !"Dwarf Version", i32 5}
!3 = !{i32 2, !"Debug Info Version", i32 3}
!4 = !{i32 1, !"wchar_size", i32 4}
!5 = !{i32 8, !"PIC Level", i32 2}
!6 = !{i32 7, !"PIE Level", i32 2}
!7 = !{i32 7, !"uwtable", i32 2}
!8 = !{!"Debian clang version 22.1.8 (1~deb12u1)"}
!9 = !{!10, !10, i64 0}
!10 = !{!"int", !11, i64 0}
!11 = !{!"omnipotent char", !12, i64 0}
!12 = !{!"Simple C/C++ TBAA"}
!13 = distinct !DISubprogram(name: "total", scope: !1, file: !1, line: 10, type: !14, scopeLine: 10, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, keyInstructions: true)
!14 = !DISubroutineType(types: !15)
!15 = !{}
!16 = !DILocation(line: 12, column: 23, scope: !13, atomGroup: 24, atomRank: 1)
!17 = !DILocation(line: 12, column: 5, scope: !13, atomGroup: 25, atomRank: 1)
!18 = !DILocation(line: 12, column: 23, scope: !13, atomGroup: 3, atomRank: 1)
!19 = !DILocation(line: 12, column: 5, scope: !13)
!20 = !DILocation(line: 12, column: 33, scope: !13, atomGroup: 6, atomRank: 2)
!21 = !DILocation(line: 12, column: 44, scope: !13)
!22 = !DILocation(line: 12, column: 41, scope: !13, atomGroup: 5, atomRank: 2)
!23 = !DILocation(line: 12, column: 5, scope: !13, atomGroup: 4, atomRank: 1)
!24 = distinct !{!24, !25, !26, !27}
!25 = !{!"llvm.loop.mustprogress"}
!26 = !{!"llvm.loop.isvectorized", i32 1}
!27 = !{!"llvm.loop.unroll.runtime.disable"}
!28 = !DILocation(line: 0, scope: !13)
!29 = !DILocation(line: 13, column: 5, scope: !13, atomGroup: 9, atomRank: 1)
!30 = distinct !{!30, !25, !27, !26}
!31 = distinct !DISubprogram(name: "main", scope: !1, file: !1, line: 18, type: !14, scopeLine: 18, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, keyInstructions: true)
!32 = !DILocation(line: 19, column: 5, scope: !31)
!33 = !DILocation(line: 19, column: 15, scope: !31, atomGroup: 1, atomRank: 1)
!34 = !DILocation(line: 20, column: 5, scope: !31)
!35 = !DILocation(line: 21, column: 19, scope: !31)
!36 = !DILocation(line: 21, column: 30, scope: !31, atomGroup: 17, atomRank: 1)
!37 = !DILocation(line: 21, column: 5, scope: !31)
!38 = !DILocation(line: 22, column: 75, scope: !31)
!39 = !DILocation(line: 22, column: 57, scope: !31)
!40 = !DILocation(line: 16, column: 43, scope: !41, inlinedAt: !42)
!41 = distinct !DISubprogram(name: "mark", scope: !1, file: !1, line: 16, type: !14, scopeLine: 16, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition | DISPFlagOptimized, unit: !0, keyInstructions: true)
!42 = distinct !DILocation(line: 22, column: 45, scope: !31)
!43 = !DILocation(line: 16, column: 56, scope: !41, inlinedAt: !42, atomGroup: 1, atomRank: 1)
!44 = !DILocation(line: 16, column: 56, scope: !41, inlinedAt: !42, atomGroup: 28, atomRank: 1)
!45 = !DILocation(line: 23, column: 28, scope: !31)
!46 = !DILocation(line: 23, column: 5, scope: !31)
!47 = !DILocation(line: 24, column: 1, scope: !31)
!48 = !DILocation(line: 24, column: 1, scope: !31, atomGroup: 23, atomRank: 1)
!49 = !DISubprogram(name: "__plinko_input", scope: !50, file: !50, line: 47, type: !14, flags: DIFlagPrototyped, spFlags: DISPFlagOptimized)
!50 = !DIFile(filename: "../../../runtime/include/plinko.h", directory: ".", checksumkind: CSK_MD5, checksum: "ae100f8e6d52d0dba0ba8cfa63be5a19")
!51 = !DISubprogram(name: "plinko_assume", scope: !50, file: !50, line: 28, type: !14, flags: DIFlagPrototyped, spFlags: DISPFlagOptimized)
!52 = !DISubprogram(name: "plinko_uniform", scope: !50, file: !50, line: 19, type: !14, flags: DIFlagPrototyped, spFlags: DISPFlagOptimized)
!53 = !DISubprogram(name: "plinko_value", scope: !50, file: !50, line: 35, type: !14, flags: DIFlagPrototyped, spFlags: DISPFlagOptimized)
