bin_PROGRAMS += smartcubectl
smartcubectl_LDADD = $(SC_LIBS) $(DEPS_LIBS)
smartcubectl_SOURCES = \
	src/ctl/client.c src/ctl/client.h \
	src/ctl/command.c src/ctl/command.h \
	src/ctl/device.c src/ctl/device.h \
	src/ctl/devices/commands.c \
	src/ctl/live/commands.c \
	src/ctl/main.c

include src/ctl/doctor/local.mk
include src/ctl/states/local.mk
