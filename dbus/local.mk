dbusinterfacesdir = $(datadir)/dbus-1/interfaces
dist_dbusinterfaces_DATA = dbus/org.smartcubed.xml

# For the system bus only: on the session bus, any client could start a second daemon by mistake.
dbusservicesdir = $(datadir)/dbus-1/system-services
dbusservices_DATA = dbus/org.smartcubed.Gateway1.service
filled_in += dbus/org.smartcubed.Gateway1.service

if WITH_dbuspolicydir
dist_dbuspolicy_DATA = dbus/org.smartcubed.Gateway1.conf
endif

if WITH_polkitactiondir
dist_polkitaction_DATA = dbus/org.smartcubed.policy
endif
