# Our own programs link this archive, so that they run wherever they are put.
noinst_LIBRARIES += src/client/libclient.a
SC_LIBS += src/client/libclient.a
src_client_libclient_a_SOURCES = \
	src/client/client.c \
	src/client/daemon.c src/client/daemon.h \
	src/client/device.c src/client/device-methods.c \
	src/client/directory.c src/client/directory.h \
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

# On Linux a shared library is a program with other flags, and takes no libtool.
library_link = libsmartcube-1.0.so
library_symbols = src/client/libsmartcube.sym
libraryexecdir = $(libdir)
libraryexec_PROGRAMS = libsmartcube-1.0.so.0
libsmartcube_1_0_so_0_SOURCES =
libsmartcube_1_0_so_0_LDADD = $(src_client_libclient_a_OBJECTS) $(SC_LIBS) $(DEPS_LIBS)
libsmartcube_1_0_so_0_LDFLAGS = $(AM_LDFLAGS) -shared -Wl,-soname,$(library_link).0 \
	-Wl,-z,nodelete -Wl,--version-script=$(srcdir)/$(library_symbols)
EXTRA_libsmartcube_1_0_so_0_DEPENDENCIES = $(library_symbols)
EXTRA_DIST += $(library_symbols)

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = src/client/smartcube-1.0.pc

all-local: $(library_link)
CLEANFILES += $(library_link)
$(library_link): | $(libraryexec_PROGRAMS)
	$(AM_V_GEN)ln -sf $@.0 $@

install-exec-hook: install-library-link
install-library-link:
	ln -sf $(library_link).0 "$(DESTDIR)$(libdir)/$(library_link)"

uninstall-hook: uninstall-library-link
uninstall-library-link:
	rm -f "$(DESTDIR)$(libdir)/$(library_link)"

if HAVE_INTROSPECTION
girdir = $(datadir)/gir-1.0
gir_DATA = Smartcube-1.0.gir
typelibdir = $(libdir)/girepository-1.0
typelib_DATA = Smartcube-1.0.typelib
CLEANFILES += $(gir_DATA) $(typelib_DATA)

scanned = $(smartcubeinclude_HEADERS) src/client/client.c

Smartcube-1.0.gir: $(scanned) $(library_symbols) | $(library_link)
	$(AM_V_GEN)CC='$(CC)' CFLAGS='$(CFLAGS)' LDFLAGS='$(LDFLAGS)' ASAN_OPTIONS=detect_leaks=0 \
		GI_SCANNER_DISABLE_CACHE=1 $(G_IR_SCANNER) --quiet --no-libtool $(SCANNER_FLAGS) \
		--namespace=Smartcube --nsversion=1.0 --include=Gio-2.0 --pkg-export=smartcube-1.0 \
		--c-include=smartcube/smartcube.h --library=smartcube-1.0 --library-path=. \
		--sources-top-dirs=$(srcdir) --output=$@ $(scanned:%=$(srcdir)/%)

Smartcube-1.0.typelib: Smartcube-1.0.gir
	$(AM_V_GEN)$(G_IR_COMPILER) --output=$@ Smartcube-1.0.gir
endif
