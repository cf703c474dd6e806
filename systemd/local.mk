if WITH_systemdsystemunitdir
dist_systemdsystemunit_DATA = systemd/system/smartcubed.socket
systemdsystemunit_DATA = systemd/system/smartcubed.service
endif

user_services = systemd/user/smartcubectl-bind.service systemd/user/smartcubed.service
if WITH_systemduserunitdir
dist_systemduserunit_DATA = systemd/user/smartcubed.socket
systemduserunit_DATA = $(user_services)
endif

if WITH_sysusersdir
dist_sysusers_DATA = systemd/sysusers.d/smartcubed.conf
endif

filled_in += systemd/system/smartcubed.service $(user_services)
