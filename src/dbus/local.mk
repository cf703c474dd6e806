noinst_LIBRARIES += src/dbus/libdbus.a
SC_LIBS += src/dbus/libdbus.a
src_dbus_libdbus_a_SOURCES = \
	src/dbus/backlog.c src/dbus/backlog.h \
	src/dbus/callers.c src/dbus/callers.h \
	src/dbus/claims.c src/dbus/claims.h \
	src/dbus/device-calls.c \
	src/dbus/device-object.c src/dbus/device-object.h \
	src/dbus/reply.c src/dbus/reply.h \
	src/dbus/service.c src/dbus/service.h

dbus_xml = dbus/org.smartcubed.xml
dbus_glue = src/dbus/generated.c src/dbus/generated.h
nodist_src_dbus_libdbus_a_SOURCES = $(dbus_glue)
BUILT_SOURCES += $(dbus_glue)
CLEANFILES += $(dbus_glue)
EXTRA_DIST += $(dbus_xml)

run_codegen = $(MKDIR_P) $(@D) && $(GDBUS_CODEGEN) --interface-prefix org.smartcubed. \
	--c-namespace ScApi --c-generate-autocleanup all --glib-min-required 2.74 --output $@

src/dbus/generated.c: $(dbus_xml)
	$(AM_V_GEN)$(run_codegen) --body $(srcdir)/$(dbus_xml)
src/dbus/generated.h: $(dbus_xml)
	$(AM_V_GEN)$(run_codegen) --header $(srcdir)/$(dbus_xml)
