smartcubectl_SOURCES += \
	src/ctl/states/commands.c
