smartcubectl_SOURCES += \
	src/ctl/doctor/commands.c
