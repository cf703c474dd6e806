# One non-recursive build. Each folder lists its own files in a local.mk.

AM_CPPFLAGS = -include config.h -I$(top_srcdir)/src -I$(top_builddir)/src \
	-I$(top_srcdir)/tests $(DEPS_CFLAGS) $(CHECK_CFLAGS) \
	-DSYSCONFDIR='"$(sysconfdir)"' -DLOCALSTATEDIR='"$(localstatedir)"' \
	-DLIBEXECDIR='"$(libexecdir)"' -DPKGDATADIR='"$(pkgdatadir)"'
# Our archives also go into the shared library.
AM_CFLAGS = -std=gnu11 -fPIC -fno-semantic-interposition $(WARNING_CFLAGS)
AM_LDFLAGS = -Wl,--as-needed
ARFLAGS = cr

bin_PROGRAMS =
sbin_PROGRAMS =
noinst_LIBRARIES =
check_LIBRARIES =
check_PROGRAMS =
EXTRA_PROGRAMS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = CONTRIBUTING.md LICENSE README.md

# The tests that "make check" does not run, and what tests share.
EXTRA_DIST += $(srcdir)/tests/*/*.py $(srcdir)/tests/*/*.*js $(srcdir)/tests/*/*.vala \
	$(srcdir)/tests/*/run tests/browser tests/fuzz/seeds tests/install tests/suite tests/vm

# Files that are made from NAME.in, by filling in the paths of this build.
filled_in =

# Our libraries in link order: each uses only those after it.
SC_LIBS =

include src/extension/local.mk
include src/ctl/local.mk
include src/host/local.mk
include src/share/local.mk
include src/bridge/local.mk
include src/client/local.mk
include src/analysis/local.mk
include src/sim/local.mk
include src/persona/local.mk
include src/daemon/local.mk
include src/dbus/local.mk
include src/socket/local.mk
include src/gateway/local.mk
include src/bluez/local.mk
include src/bus/local.mk
include src/session/local.mk
include src/tracker/local.mk
include src/drivers/local.mk
include src/trace/local.mk
include src/frame/local.mk
include src/solver/local.mk
include src/formats/local.mk
include src/cube/local.mk
include src/terms/local.mk
include src/base/local.mk

include contrib/local.mk
include dbus/local.mk
include docs/local.mk
include systemd/local.mk

include tests/local.mk

templates = $(filled_in:=.in)
CLEANFILES += $(filled_in)
EXTRA_DIST += $(templates)

$(filled_in): $(templates) Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(SED) -e 's|@bindir[@]|$(bindir)|g' \
		-e 's|@docdir[@]|$(docdir)|g' -e 's|@sysconfdir[@]|$(sysconfdir)|g' \
		-e 's|@libexecdir[@]|$(libexecdir)|g' -e 's|@pkgdatadir[@]|$(pkgdatadir)|g' \
		-e 's|@localstatedir[@]|$(localstatedir)|g' \
		-e 's|@VERSION[@]|$(VERSION)|g' $(srcdir)/$@.in >$@.tmp && mv $@.tmp $@
