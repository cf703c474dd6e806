noinst_LIBRARIES += src/bluez/libbluez.a
SC_LIBS += src/bluez/libbluez.a
src_bluez_libbluez_a_SOURCES = \
	src/bluez/adapter.c src/bluez/adapter.h \
	src/bluez/battery.c src/bluez/battery.h \
	src/bluez/bluez.c src/bluez/bluez.h \
	src/bluez/bus.c src/bluez/bus.h \
	src/bluez/gatt.c src/bluez/gatt.h \
	src/bluez/link-file.c src/bluez/link-file.h \
	src/bluez/link.c src/bluez/link.h \
	src/bluez/listing.c src/bluez/listing.h \
	src/bluez/properties.c src/bluez/properties.h \
	src/bluez/remote.c src/bluez/remote.h \
	src/bluez/sighting.h
