smartcubectl_SOURCES += \
	src/ctl/states/commands.c src/ctl/states/commands.h \
	src/ctl/states/convert.c \
	src/ctl/states/follow.c src/ctl/states/follow.h \
	src/ctl/states/input.c src/ctl/states/input.h \
	src/ctl/states/kpuzzle.c \
	src/ctl/states/lines.c src/ctl/states/lines.h \
	src/ctl/states/progress.c src/ctl/states/progress.h \
	src/ctl/states/scramble.c \
	src/ctl/states/solve.c
