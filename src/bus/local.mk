noinst_LIBRARIES += src/bus/libbus.a
SC_LIBS += src/bus/libbus.a
src_bus_libbus_a_SOURCES = src/bus/pump.c src/bus/pump.h
