src_ctl_libctl_a_SOURCES += \
	src/ctl/bind/binding.h \
	src/ctl/bind/keyboard.c src/ctl/bind/keyboard.h \
	src/ctl/bind/matcher.c src/ctl/bind/matcher.h \
	src/ctl/bind/parser.c src/ctl/bind/parser.h

smartcubectl_SOURCES += \
	src/ctl/bind/binder.c src/ctl/bind/binder.h \
	src/ctl/bind/command.c \
	src/ctl/bind/runner.c src/ctl/bind/runner.h

# The rule lies where udev does not look, until allow-keys copies it.
if HAVE_LIBEVDEV
dist_pkgdata_DATA = contrib/70-smartcubed-uinput.rules
dist_pkgdata_SCRIPTS = contrib/allow-keys
endif
