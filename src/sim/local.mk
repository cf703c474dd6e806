# The pure parts, which tests use too.
noinst_LIBRARIES += src/sim/libsim.a
SC_LIBS += src/sim/libsim.a
src_sim_libsim_a_SOURCES = \
	src/sim/faults.c src/sim/faults.h \
	src/sim/replay.c src/sim/replay.h \
	src/sim/strangers.c src/sim/strangers.h \
	src/sim/virtual.c src/sim/virtual.h

bin_PROGRAMS += smartcube-sim
smartcube_sim_LDADD = src/sim/libsim.a src/persona/libpersona.a src/tracker/libtracker.a \
	src/drivers/libdrivers.a src/trace/libtrace.a src/formats/libformats.a src/cube/libcube.a \
	src/bus/libbus.a src/terms/libterms.a src/base/libbase.a $(DEPS_LIBS)
smartcube_sim_SOURCES = \
	src/sim/air.c src/sim/air.h \
	src/sim/child.c src/sim/child.h \
	src/sim/commands.c src/sim/commands.h \
	src/sim/condition.c src/sim/condition.h \
	src/sim/console.c src/sim/console.h \
	src/sim/hands.c src/sim/hands.h \
	src/sim/options.c src/sim/options.h \
	src/sim/peripheral.c src/sim/peripheral.h \
	src/sim/settings.c src/sim/settings.h \
	src/sim/setup.c src/sim/setup.h \
	src/sim/world.c src/sim/world.h \
	src/sim/bluez/adapter.c src/sim/bluez/adapter.h \
	src/sim/bluez/battery.c src/sim/bluez/battery.h \
	src/sim/bluez/bluez.c src/sim/bluez/bluez.h \
	src/sim/bluez/device.c src/sim/bluez/device.h \
	src/sim/bluez/gatt.c src/sim/bluez/gatt.h \
	src/sim/bluez/message.c src/sim/bluez/message.h \
	src/sim/bluez/objects.c src/sim/bluez/objects.h \
	src/sim/commands/call.c src/sim/commands/call.h \
	src/sim/commands/devices.c \
	src/sim/commands/hands.c \
	src/sim/commands/script.c \
	src/sim/commands/trouble.c \
	src/sim/hci/att.c src/sim/hci/att.h \
	src/sim/hci/controller.c src/sim/hci/controller.h \
	src/sim/hci/hci.c src/sim/hci/hci.h \
	src/sim/hci/wire.c src/sim/hci/wire.h \
	src/sim/bluez/context.h src/sim/main.c
