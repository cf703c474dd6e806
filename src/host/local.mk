# What needs no daemon is a library, for smartcubectl and the tests.
noinst_LIBRARIES += src/host/libhost.a
SC_LIBS += src/host/libhost.a
src_host_libhost_a_SOURCES = \
	src/host/call.c src/host/call.h \
	src/host/memory.h \
	src/host/offer.c src/host/offer.h \
	src/host/origin.c src/host/origin.h \
	src/host/sites.c src/host/sites.h \
	src/host/way.c src/host/way.h \
	src/host/criteria.c src/host/criteria.h

EXTRA_DIST += docs/internal/host-messages.md

libexec_PROGRAMS = smartcube-host
smartcube_host_LDADD = $(SC_LIBS) $(DEPS_LIBS)
smartcube_host_SOURCES = \
	src/host/consent.c src/host/consent.h \
	src/host/identity.c src/host/identity.h \
	src/host/links.c src/host/links.h \
	src/host/main.c \
	src/host/port.c src/host/port.h \
	src/host/request.c src/host/request.h \
	src/host/status.c src/host/status.h
