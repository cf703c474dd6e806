unit_tests += tests/analysis/test-held tests/analysis/test-stages tests/analysis/test-statistics
tests_analysis_test_held_SOURCES = tests/analysis/test-held.c \
	tests/analysis/cuber.c tests/analysis/cuber.h
tests_analysis_test_stages_SOURCES = tests/analysis/test-stages.c \
	tests/analysis/cuber.c tests/analysis/cuber.h
