# Every test speaks TAP. C programs go in unit_tests, Python files in script_tests.

unit_tests =
script_tests =

TESTS = $(script_tests)
EXTRA_DIST += $(script_tests) tests/lib/tap.py tests/lib/paths.py

TEST_EXTENSIONS = .py
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
PY_LOG_DRIVER = $(LOG_DRIVER)
PY_LOG_COMPILER = $(PYTHON) -B $(top_srcdir)/tests/lib/tap.py
AM_TESTS_ENVIRONMENT = export SC_BUILD_DIR='$(abs_top_builddir)' \
	SC_SOURCE_DIR='$(abs_top_srcdir)' G_DEBUG=fatal-criticals G_SLICE=always-malloc;

# Programs that name no libraries of their own are tests.
LDADD = tests/lib/libtest.a $(SC_LIBS) $(DEPS_LIBS) $(CHECK_LIBS)
tests_lib_libtest_a_SOURCES = tests/lib/test.c tests/lib/test.h

if HAVE_CHECK
check_LIBRARIES += tests/lib/libtest.a
check_PROGRAMS += $(unit_tests)
TESTS += $(unit_tests)
endif

include tests/base/local.mk
include tests/cube/local.mk
include tests/drivers/local.mk
include tests/tracker/local.mk
include tests/session/local.mk
include tests/trace/local.mk
include tests/sim/local.mk
include tests/formats/local.mk
include tests/solver/local.mk
include tests/analysis/local.mk
include tests/frame/local.mk
include tests/daemon/local.mk
include tests/client/local.mk
include tests/ctl/local.mk
include tests/verify/local.mk
include tests/host/local.mk
include tests/share/local.mk
include tests/released/local.mk
include tests/service/local.mk
include tests/interop/local.mk
include tests/fuzz/local.mk
include tests/bench/local.mk
