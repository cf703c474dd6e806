# Our own programs link this archive, so that they run wherever they are put.
noinst_LTLIBRARIES = src/client/libclient.la
SC_LIBS += src/client/libclient.la
src_client_libclient_la_SOURCES = \
	src/client/client.c \
	src/client/daemon.c src/client/daemon.h \
	src/client/device.c src/client/device-methods.c \
	src/client/directory.c src/client/directory.h \
	src/client/enums.c \
	src/client/error.c \
	src/client/event.c \
	src/client/held.c \
	src/client/private.h \
	src/client/state.c \
	src/client/stream.c src/client/stream.h \
	src/client/unwrap.h

smartcubeincludedir = $(includedir)/smartcube-1.0/smartcube
smartcubeinclude_HEADERS = \
	src/client/smartcube.h \
	src/client/smartcube-client.h \
	src/client/smartcube-device.h \
	src/client/smartcube-error.h \
	src/client/smartcube-event.h \
	src/client/smartcube-state.h

# The library takes from the other archives only what it calls. libtool would take all or warn, and
# would put --as-needed after the libraries, so -Xcompiler hands these on in our order.
library_archives = $(SC_LIBS:%.la=)
library_needs = $(AM_LDFLAGS) $(library_archives) $(DEPS_LIBS)
library_symbols = src/client/libsmartcube.sym

lib_LTLIBRARIES = libsmartcube-1.0.la
libsmartcube_1_0_la_SOURCES =
libsmartcube_1_0_la_LIBADD = src/client/libclient.la
libsmartcube_1_0_la_LDFLAGS = -version-info 1:0:1 -Wl,-z,nodelete \
	-Wl,--version-script=$(srcdir)/$(library_symbols) $(library_needs:%=-Xcompiler %)
EXTRA_libsmartcube_1_0_la_DEPENDENCIES = $(library_archives) $(library_symbols)
EXTRA_DIST += $(library_symbols)

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = src/client/smartcube-1.0.pc

if HAVE_INTROSPECTION
girdir = $(datadir)/gir-1.0
gir_DATA = Smartcube-1.0.gir
typelibdir = $(libdir)/girepository-1.0
typelib_DATA = Smartcube-1.0.typelib
CLEANFILES += $(gir_DATA) $(typelib_DATA)

scanned = $(smartcubeinclude_HEADERS) src/client/client.c

Smartcube-1.0.gir: $(scanned) $(library_symbols) | libsmartcube-1.0.la
	$(AM_V_GEN)CC='$(CC)' CFLAGS='$(CFLAGS)' LDFLAGS='$(LDFLAGS)' ASAN_OPTIONS=detect_leaks=0 \
		GI_SCANNER_DISABLE_CACHE=1 $(G_IR_SCANNER) --quiet --no-libtool $(SCANNER_FLAGS) \
		--namespace=Smartcube --nsversion=1.0 --include=Gio-2.0 --pkg-export=smartcube-1.0 \
		--c-include=smartcube/smartcube.h --library=smartcube-1.0 --library-path=.libs \
		--sources-top-dirs=$(srcdir) --output=$@ $(scanned:%=$(srcdir)/%)

Smartcube-1.0.typelib: Smartcube-1.0.gir
	$(AM_V_GEN)$(G_IR_COMPILER) --output=$@ Smartcube-1.0.gir
endif

include src/client/from-gir.mk
