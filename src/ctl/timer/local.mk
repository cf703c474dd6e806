src_ctl_libctl_a_SOURCES += \
	src/ctl/timer/attempt.c src/ctl/timer/attempt.h \
	src/ctl/timer/journal.c src/ctl/timer/journal.h

smartcubectl_SOURCES += \
	src/ctl/timer/command.c \
	src/ctl/timer/last-solve.c src/ctl/timer/last-solve.h \
	src/ctl/timer/display.c src/ctl/timer/display.h \
	src/ctl/timer/options.c src/ctl/timer/options.h \
	src/ctl/timer/results.c src/ctl/timer/results.h \
	src/ctl/timer/saved.c src/ctl/timer/saved.h
