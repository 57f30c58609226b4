; Generated: see optimised.c.
; run: eval --input last=31
; value: E(marked) = 63/32
;
; run: eval --input last=32 --expr 'E(marked)'
; exit: 4
; json: {"fault": {"kind": "out-of-bounds", "file": "optimised.c", "stack": [{"function": "mark", "line": 16}, {"function": "main", "line": 22}]}}
; ModuleID = 'optimised.c'
source_filename = "optimised.c"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

@.str = private unnamed_addr constant [5 x i8] c"last\00", align 1
@.str.1 = private unnamed_addr constant [7 x i8] c"marked\00", align 1

; Function Attrs: nofree noinline norecurse nosync nounwind readonly uwtable
define dso_local i32 @total(i32* nocapture noundef readonly %0, i32 noundef %1) local_unnamed_addr #0 !dbg !9 {
  %3 = icmp sgt i32 %1, 0, !dbg !12
  br i1 %3, label %4, label %91, !dbg !13

4:                                                ; preds = %2
  %5 = zext i32 %1 to i64, !dbg !12
  %6 = icmp ult i32 %1, 8, !dbg !13
  br i1 %6, label %88, label %7, !dbg !13

7:                                                ; preds = %4
  %8 = and i64 %5, 4294967288, !dbg !13
  %9 = add nsw i64 %8, -8, !dbg !13
  %10 = lshr exact i64 %9, 3, !dbg !13
  %11 = add nuw nsw i64 %10, 1, !dbg !13
  %12 = and i64 %11, 3, !dbg !13
  %13 = icmp ult i64 %9, 24, !dbg !13
  br i1 %13, label %59, label %14, !dbg !13

14:                                               ; preds = %7
  %15 = and i64 %11, 4611686018427387900, !dbg !13
  br label %16, !dbg !13

16:                                               ; preds = %16, %14
  %17 = phi i64 [ 0, %14 ], [ %56, %16 ], !dbg !14
  %18 = phi <4 x i32> [ zeroinitializer, %14 ], [ %54, %16 ]
  %19 = phi <4 x i32> [ zeroinitializer, %14 ], [ %55, %16 ]
  %20 = phi i64 [ 0, %14 ], [ %57, %16 ]
  %21 = getelementptr inbounds i32, i32* %0, i64 %17, !dbg !14
  %22 = bitcast i32* %21 to <4 x i32>*, !dbg !15
  %23 = load <4 x i32>, <4 x i32>* %22, align 4, !dbg !15, !tbaa !16
  %24 = getelementptr inbounds i32, i32* %21, i64 4, !dbg !15
  %25 = bitcast i32* %24 to <4 x i32>*, !dbg !15
  %26 = load <4 x i32>, <4 x i32>* %25, align 4, !dbg !15, !tbaa !16
  %27 = add <4 x i32> %23, %18, !dbg !20
  %28 = add <4 x i32> %26, %19, !dbg !20
  %29 = or i64 %17, 8, !dbg !14
  %30 = getelementptr inbounds i32, i32* %0, i64 %29, !dbg !14
  %31 = bitcast i32* %30 to <4 x i32>*, !dbg !15
  %32 = load <4 x i32>, <4 x i32>* %31, align 4, !dbg !15, !tbaa !16
  %33 = getelementptr inbounds i32, i32* %30, i64 4, !dbg !15
  %34 = bitcast i32* %33 to <4 x i32>*, !dbg !15
  %35 = load <4 x i32>, <4 x i32>* %34, align 4, !dbg !15, !tbaa !16
  %36 = add <4 x i32> %32, %27, !dbg !20
  %37 = add <4 x i32> %35, %28, !dbg !20
  %38 = or i64 %17, 16, !dbg !14
  %39 = getelementptr inbounds i32, i32* %0, i64 %38, !dbg !14
  %40 = bitcast i32* %39 to <4 x i32>*, !dbg !15
  %41 = load <4 x i32>, <4 x i32>* %40, align 4, !dbg !15, !tbaa !16
  %42 = getelementptr inbounds i32, i32* %39, i64 4, !dbg !15
  %43 = bitcast i32* %42 to <4 x i32>*, !dbg !15
  %44 = load <4 x i32>, <4 x i32>* %43, align 4, !dbg !15, !tbaa !16
  %45 = add <4 x i32> %41, %36, !dbg !20
  %46 = add <4 x i32> %44, %37, !dbg !20
  %47 = or i64 %17, 24, !dbg !14
  %48 = getelementptr inbounds i32, i32* %0, i64 %47, !dbg !14
  %49 = bitcast i32* %48 to <4 x i32>*, !dbg !15
  %50 = load <4 x i32>, <4 x i32>* %49, align 4, !dbg !15, !tbaa !16
  %51 = getelementptr inbounds i32, i32* %48, i64 4, !dbg !15
  %52 = bitcast i32* %51 to <4 x i32>*, !dbg !15
  %53 = load <4 x i32>, <4 x i32>* %52, align 4, !dbg !15, !tbaa !16
  %54 = add <4 x i32> %50, %45, !dbg !20
  %55 = add <4 x i32> %53, %46, !dbg !20
  %56 = add nuw i64 %17, 32, !dbg !14
  %57 = add i64 %20, 4, !dbg !14
  %58 = icmp eq i64 %57, %15, !dbg !14
  br i1 %58, label %59, label %16, !dbg !14, !llvm.loop !21

59:                                               ; preds = %16, %7
  %60 = phi <4 x i32> [ undef, %7 ], [ %54, %16 ]
  %61 = phi <4 x i32> [ undef, %7 ], [ %55, %16 ]
  %62 = phi i64 [ 0, %7 ], [ %56, %16 ]
  %63 = phi <4 x i32> [ zeroinitializer, %7 ], [ %54, %16 ]
  %64 = phi <4 x i32> [ zeroinitializer, %7 ], [ %55, %16 ]
  %65 = icmp eq i64 %12, 0, !dbg !14
  br i1 %65, label %82, label %66, !dbg !14

66:                                               ; preds = %59, %66
  %67 = phi i64 [ %79, %66 ], [ %62, %59 ], !dbg !14
  %68 = phi <4 x i32> [ %77, %66 ], [ %63, %59 ]
  %69 = phi <4 x i32> [ %78, %66 ], [ %64, %59 ]
  %70 = phi i64 [ %80, %66 ], [ 0, %59 ]
  %71 = getelementptr inbounds i32, i32* %0, i64 %67, !dbg !14
  %72 = bitcast i32* %71 to <4 x i32>*, !dbg !15
  %73 = load <4 x i32>, <4 x i32>* %72, align 4, !dbg !15, !tbaa !16
  %74 = getelementptr inbounds i32, i32* %71, i64 4, !dbg !15
  %75 = bitcast i32* %74 to <4 x i32>*, !dbg !15
  %76 = load <4 x i32>, <4 x i32>* %75, align 4, !dbg !15, !tbaa !16
  %77 = add <4 x i32> %73, %68, !dbg !20
  %78 = add <4 x i32> %76, %69, !dbg !20
  %79 = add nuw i64 %67, 8, !dbg !14
  %80 = add i64 %70, 1, !dbg !14
  %81 = icmp eq i64 %80, %12, !dbg !14
  br i1 %81, label %82, label %66, !dbg !14, !llvm.loop !25

82:                                               ; preds = %66, %59
  %83 = phi <4 x i32> [ %60, %59 ], [ %77, %66 ], !dbg !20
  %84 = phi <4 x i32> [ %61, %59 ], [ %78, %66 ], !dbg !20
  %85 = add <4 x i32> %84, %83, !dbg !13
  %86 = call i32 @llvm.vector.reduce.add.v4i32(<4 x i32> %85), !dbg !13
  %87 = icmp eq i64 %8, %5, !dbg !13
  br i1 %87, label %91, label %88, !dbg !13

88:                                               ; preds = %4, %82
  %89 = phi i64 [ 0, %4 ], [ %8, %82 ]
  %90 = phi i32 [ 0, %4 ], [ %86, %82 ]
  br label %93, !dbg !13

91:                                               ; preds = %93, %82, %2
  %92 = phi i32 [ 0, %2 ], [ %86, %82 ], [ %98, %93 ], !dbg !27
  ret i32 %92, !dbg !28

93:                                               ; preds = %88, %93
  %94 = phi i64 [ %99, %93 ], [ %89, %88 ]
  %95 = phi i32 [ %98, %93 ], [ %90, %88 ]
  %96 = getelementptr inbounds i32, i32* %0, i64 %94, !dbg !15
  %97 = load i32, i32* %96, align 4, !dbg !15, !tbaa !16
  %98 = add nsw i32 %97, %95, !dbg !20
  %99 = add nuw nsw i64 %94, 1, !dbg !14
  %100 = icmp eq i64 %99, %5, !dbg !12
  br i1 %100, label %91, label %93, !dbg !13, !llvm.loop !29
}

; Function Attrs: argmemonly mustprogress nofree nosync nounwind willreturn
declare void @llvm.lifetime.start.p0i8(i64 immarg, i8* nocapture) #1

; Function Attrs: argmemonly mustprogress nofree nosync nounwind willreturn
declare void @llvm.lifetime.end.p0i8(i64 immarg, i8* nocapture) #1

; Function Attrs: nounwind uwtable
define dso_local i32 @main() local_unnamed_addr #2 !dbg !31 {
  %1 = alloca i32, align 4
  %2 = alloca [32 x i32], align 16
  %3 = alloca [12 x i64], align 16
  %4 = bitcast i32* %1 to i8*, !dbg !32
  call void @llvm.lifetime.start.p0i8(i64 4, i8* nonnull %4) #6, !dbg !32
  %5 = bitcast [32 x i32]* %2 to i8*, !dbg !32
  call void @llvm.lifetime.start.p0i8(i64 128, i8* nonnull %5) #6, !dbg !32
  call void @llvm.memset.p0i8.i64(i8* noundef nonnull align 16 dereferenceable(128) %5, i8 0, i64 128, i1 false), !dbg !33
  %6 = bitcast [12 x i64]* %3 to i8*, !dbg !34
  call void @llvm.lifetime.start.p0i8(i64 96, i8* nonnull %6) #6, !dbg !34
  %7 = getelementptr inbounds [12 x i64], [12 x i64]* %3, i64 0, i64 0, !dbg !34
  call void @__plinko_input(i8* noundef nonnull %4, i64 noundef 4, i8* noundef getelementptr inbounds ([5 x i8], [5 x i8]* @.str, i64 0, i64 0), i64 noundef 4, i32 noundef 1, i64 noundef 0, i64* noundef nonnull %7) #6, !dbg !34
  call void @llvm.lifetime.end.p0i8(i64 96, i8* nonnull %6) #6, !dbg !34
  %8 = load i32, i32* %1, align 4, !dbg !35, !tbaa !16
  %9 = add i32 %8, -31, !dbg !36
  %10 = icmp ult i32 %9, 2, !dbg !36
  call void @plinko_assume(i1 noundef zeroext %10) #6, !dbg !37
  %11 = load i32, i32* %1, align 4, !dbg !38, !tbaa !16
  %12 = sext i32 %11 to i64, !dbg !38
  %13 = call i64 @plinko_uniform(i64 noundef 0, i64 noundef %12) #6, !dbg !39
  %14 = shl i64 %13, 32, !dbg !40
  %15 = ashr exact i64 %14, 32, !dbg !40
  %16 = getelementptr inbounds [32 x i32], [32 x i32]* %2, i64 0, i64 %15, !dbg !40
  store i32 1, i32* %16, align 4, !dbg !43, !tbaa !16
  %17 = load i32, i32* %1, align 4, !dbg !38, !tbaa !16
  %18 = sext i32 %17 to i64, !dbg !38
  %19 = call i64 @plinko_uniform(i64 noundef 0, i64 noundef %18) #6, !dbg !39
  %20 = shl i64 %19, 32, !dbg !40
  %21 = ashr exact i64 %20, 32, !dbg !40
  %22 = getelementptr inbounds [32 x i32], [32 x i32]* %2, i64 0, i64 %21, !dbg !40
  store i32 1, i32* %22, align 4, !dbg !43, !tbaa !16
  %23 = getelementptr inbounds [32 x i32], [32 x i32]* %2, i64 0, i64 0, !dbg !44
  %24 = call i32 @total(i32* noundef nonnull %23, i32 noundef 32), !dbg !45
  %25 = sext i32 %24 to i64, !dbg !45
  call void @plinko_value(i8* noundef getelementptr inbounds ([7 x i8], [7 x i8]* @.str.1, i64 0, i64 0), i64 noundef %25) #6, !dbg !46
  call void @llvm.lifetime.end.p0i8(i64 128, i8* nonnull %5) #6, !dbg !47
  call void @llvm.lifetime.end.p0i8(i64 4, i8* nonnull %4) #6, !dbg !47
  ret i32 0, !dbg !47
}

; Function Attrs: argmemonly mustprogress nofree nounwind willreturn writeonly
declare void @llvm.memset.p0i8.i64(i8* nocapture writeonly, i8, i64, i1 immarg) #3

declare void @__plinko_input(i8* noundef, i64 noundef, i8* noundef, i64 noundef, i32 noundef, i64 noundef, i64* noundef) local_unnamed_addr #4

declare !dbg !48 void @plinko_assume(i1 noundef zeroext) local_unnamed_addr #4

declare !dbg !50 i64 @plinko_uniform(i64 noundef, i64 noundef) local_unnamed_addr #4

declare !dbg !51 void @plinko_value(i8* noundef, i64 noundef) local_unnamed_addr #4

; Function Attrs: nofree nosync nounwind readnone willreturn
declare i32 @llvm.vector.reduce.add.v4i32(<4 x i32>) #5

attributes #0 = { nofree noinline norecurse nosync nounwind readonly uwtable "frame-pointer"="none" "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #1 = { argmemonly mustprogress nofree nosync nounwind willreturn }
attributes #2 = { nounwind uwtable "frame-pointer"="none" "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #3 = { argmemonly mustprogress nofree nounwind willreturn writeonly }
attributes #4 = { "frame-pointer"="none" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #5 = { nofree nosync nounwind readnone willreturn }
attributes #6 = { nounwind }

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2, !3, !4, !5, !6, !7}
!llvm.ident = !{!8}

!0 = distinct !DICompileUnit(language: DW_LANG_C99, file: !1, producer: "Debian clang version 14.0.6", isOptimized: true, runtimeVersion: 0, emissionKind: LineTablesOnly, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "optimised.c", directory: ".", checksumkind: CSK_MD5, checksum: "62bc021fc7045900dfc0b13a9a3c58aa")
!2 = !{i32 7, !"Dwarf Version", i32 5}
!3 = !{i32 2, !"Debug Info Version", i32 3}
!4 = !{i32 1, !"wchar_size", i32 4}
!5 = !{i32 7, !"PIC Level", i32 2}
!6 = !{i32 7, !"PIE Level", i32 2}
!7 = !{i32 7, !"uwtable", i32 1}
!8 = !{!"Debian clang version 14.0.6"}
!9 = distinct !DISubprogram(name: "total", scope: !1, file: !1, line: 10, type: !10, scopeLine: 10, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !11)
!10 = !DISubroutineType(types: !11)
!11 = !{}
!12 = !DILocation(line: 12, column: 23, scope: !9)
!13 = !DILocation(line: 12, column: 5, scope: !9)
!14 = !DILocation(line: 12, column: 33, scope: !9)
!15 = !DILocation(line: 12, column: 44, scope: !9)
!16 = !{!17, !17, i64 0}
!17 = !{!"int", !18, i64 0}
!18 = !{!"omnipotent char", !19, i64 0}
!19 = !{!"Simple C/C++ TBAA"}
!20 = !DILocation(line: 12, column: 41, scope: !9)
!21 = distinct !{!21, !13, !22, !23, !24}
!22 = !DILocation(line: 12, column: 51, scope: !9)
!23 = !{!"llvm.loop.mustprogress"}
!24 = !{!"llvm.loop.isvectorized", i32 1}
!25 = distinct !{!25, !26}
!26 = !{!"llvm.loop.unroll.disable"}
!27 = !DILocation(line: 0, scope: !9)
!28 = !DILocation(line: 13, column: 5, scope: !9)
!29 = distinct !{!29, !13, !22, !23, !30, !24}
!30 = !{!"llvm.loop.unroll.runtime.disable"}
!31 = distinct !DISubprogram(name: "main", scope: !1, file: !1, line: 18, type: !10, scopeLine: 18, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !11)
!32 = !DILocation(line: 19, column: 5, scope: !31)
!33 = !DILocation(line: 19, column: 15, scope: !31)
!34 = !DILocation(line: 20, column: 5, scope: !31)
!35 = !DILocation(line: 21, column: 19, scope: !31)
!36 = !DILocation(line: 21, column: 30, scope: !31)
!37 = !DILocation(line: 21, column: 5, scope: !31)
!38 = !DILocation(line: 22, column: 75, scope: !31)
!39 = !DILocation(line: 22, column: 57, scope: !31)
!40 = !DILocation(line: 16, column: 43, scope: !41, inlinedAt: !42)
!41 = distinct !DISubprogram(name: "mark", scope: !1, file: !1, line: 16, type: !10, scopeLine: 16, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !11)
!42 = distinct !DILocation(line: 22, column: 45, scope: !31)
!43 = !DILocation(line: 16, column: 56, scope: !41, inlinedAt: !42)
!44 = !DILocation(line: 23, column: 34, scope: !31)
!45 = !DILocation(line: 23, column: 28, scope: !31)
!46 = !DILocation(line: 23, column: 5, scope: !31)
!47 = !DILocation(line: 24, column: 1, scope: !31)
!48 = !DISubprogram(name: "plinko_assume", scope: !49, file: !49, line: 28, type: !10, flags: DIFlagPrototyped, spFlags: DISPFlagOptimized, retainedNodes: !11)
!49 = !DIFile(filename: "../../../runtime/include/plinko.h", directory: ".", checksumkind: CSK_MD5, checksum: "ae100f8e6d52d0dba0ba8cfa63be5a19")
!50 = !DISubprogram(name: "plinko_uniform", scope: !49, file: !49, line: 19, type: !10, flags: DIFlagPrototyped, spFlags: DISPFlagOptimized, retainedNodes: !11)
!51 = !DISubprogram(name: "plinko_value", scope: !49, file: !49, line: 35, type: !10, flags: DIFlagPrototyped, spFlags: DISPFlagOptimized, retainedNodes: !11)
