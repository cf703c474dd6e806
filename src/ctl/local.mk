# What needs no daemon and no terminal is a library, for the tests' sake.
noinst_LIBRARIES += src/ctl/libctl.a
SC_LIBS += src/ctl/libctl.a
src_ctl_libctl_a_SOURCES = \
	src/ctl/live/event.c src/ctl/live/event.h \
	src/ctl/output.c src/ctl/output.h

bin_PROGRAMS += smartcubectl
smartcubectl_LDADD = $(SC_LIBS) $(DEPS_LIBS)
smartcubectl_SOURCES = \
	src/ctl/client.c src/ctl/client.h \
	src/ctl/command.c src/ctl/command.h \
	src/ctl/device.c src/ctl/device.h \
	src/ctl/devices/commands.c src/ctl/devices/commands.h \
	src/ctl/devices/connect.c \
	src/ctl/devices/list.c \
	src/ctl/devices/manage.c \
	src/ctl/devices/report.c src/ctl/devices/report.h \
	src/ctl/devices/scan.c src/ctl/devices/scan.h \
	src/ctl/devices/status.c \
	src/ctl/live/commands.c src/ctl/live/commands.h \
	src/ctl/live/feed.c src/ctl/live/feed.h \
	src/ctl/live/monitor.c \
	src/ctl/live/net.c src/ctl/live/net.h \
	src/ctl/live/record.c \
	src/ctl/live/recording.c src/ctl/live/recording.h \
	src/ctl/live/share.c \
	src/ctl/live/watch.c \
	src/ctl/main.c \
	src/ctl/terminal.c src/ctl/terminal.h

include src/ctl/bind/local.mk
include src/ctl/browser/local.mk
include src/ctl/doctor/local.mk
include src/ctl/states/local.mk
include src/ctl/timer/local.mk
include src/ctl/verify/local.mk
