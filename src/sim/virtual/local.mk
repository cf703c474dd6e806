noinst_LIBRARIES += src/sim/virtual/libvirtual.a
SC_LIBS += src/sim/virtual/libvirtual.a
src_sim_virtual_libvirtual_a_SOURCES = \
	src/sim/virtual/gan.c src/sim/virtual/gan.h \
	src/sim/virtual/gan-gen1.c \
	src/sim/virtual/gan-gen2.c \
	src/sim/virtual/gan-gen3.c \
	src/sim/virtual/gan-gen4.c \
	src/sim/virtual/gan-timer.c \
	src/sim/virtual/giiker.c \
	src/sim/virtual/gocube.c \
	src/sim/virtual/heykube.c \
	src/sim/virtual/models.c \
	src/sim/virtual/moyu-mhc.c \
	src/sim/virtual/moyu32.c \
	src/sim/virtual/protocol.h \
	src/sim/virtual/qiyi.c \
	src/sim/virtual/qiyi-timer.c \
	src/sim/virtual/strangers.c \
	src/sim/virtual/virtual.c src/sim/virtual/virtual.h
