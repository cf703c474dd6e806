noinst_LIBRARIES += src/analysis/libanalysis.a
SC_LIBS += src/analysis/libanalysis.a
src_analysis_libanalysis_a_SOURCES = \
	src/analysis/export.c src/analysis/export.h \
	src/analysis/gyro.c src/analysis/gyro.h \
	src/analysis/held.c src/analysis/held.h \
	src/analysis/history.c src/analysis/history.h \
	src/analysis/record.c src/analysis/record.h \
	src/analysis/review.c src/analysis/review.h \
	src/analysis/rotation.c src/analysis/rotation.h \
	src/analysis/solve.c src/analysis/solve.h \
	src/analysis/stages.c src/analysis/stages.h \
	src/analysis/statistics.c src/analysis/statistics.h \
	src/analysis/summary.c src/analysis/summary.h
