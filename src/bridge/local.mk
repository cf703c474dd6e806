noinst_LIBRARIES += src/bridge/libbridge.a
SC_LIBS += src/bridge/libbridge.a
src_bridge_libbridge_a_SOURCES = src/bridge/bridge.c src/bridge/bridge.h
