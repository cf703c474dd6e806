# The extension as browsers get it is put together in extension/, in the build folder.
extension_source = $(srcdir)/src/extension
extension_files = $(extension_source)/manifest.json $(extension_source)/*.js \
	$(extension_source)/*.png $(extension_source)/*/*
extensiondir = $(pkgdatadir)/extension
EXTRA_DIST += $(extension_files) src/extension/tsconfig.json src/extension/types.d.ts

# Chromium keeps running an old background script until its name changes. Firefox needs the old
# name to stay, since it starts from its cached copy of the manifest after an upgrade.
extension/manifest.json: $(extension_files)
	$(AM_V_GEN)rm -rf extension && $(MKDIR_P) extension && \
	cp -RL $(extension_source)/*.js $(extension_source)/*.png $(extension_source)/*/ extension && \
	chmod -R u+w extension && \
	main=background/main-$$(cat $(extension_files) | cksum | cut -d' ' -f1).js && \
	cp extension/background/main.js extension/$$main && \
	$(SED) "/service_worker/s|background/main.js|$$main|" \
		$(extension_source)/manifest.json >$@.tmp && mv $@.tmp $@

# Chromium's family gets both from "smartcubectl browser install", which runs this script.
libexec_SCRIPTS = src/ctl/browser/smartcube-browsers
pkgdata_DATA = src/host/chromium/org.smartcubed.host.json
filled_in += $(libexec_SCRIPTS) $(pkgdata_DATA) src/host/firefox/org.smartcubed.host.json

if WITH_firefoxhostdir
firefoxhost_DATA = src/host/firefox/org.smartcubed.host.json
endif

# The folder is named after Firefox's ID, and the link after the extension's.
firefox_folder = $(DESTDIR)$(firefoxextensiondir)/{ec8030f7-c20a-464f-9b0e-13a3a9e97384}
firefox_link = $(firefox_folder)/extension@smartcubed.org

install-extension: extension/manifest.json uninstall-extension
	find extension -type f | while read -r file; do \
		$(MKDIR_P) "$(DESTDIR)$(pkgdatadir)/$${file%/*}" && \
		$(INSTALL_DATA) "$$file" "$(DESTDIR)$(pkgdatadir)/$$file" || exit; \
	done
if WITH_firefoxextensiondir
	$(MKDIR_P) "$(firefox_folder)"
	ln -sr "$(DESTDIR)$(extensiondir)" "$(firefox_link)"
endif

uninstall-extension:
	rm -rf "$(DESTDIR)$(extensiondir)"
if WITH_firefoxextensiondir
	rm -f "$(firefox_link)"
endif

# What the stores take. Each objects to the other's keys in the manifest, and both to our "key".
store_archives = $(distdir)-firefox.zip $(distdir)-chrome.zip
store-archives: $(store_archives)

$(store_archives): extension/manifest.json
	$(AM_V_GEN)rm -rf $@ $@.d && cp -R extension $@.d && \
	case $@ in \
	*-firefox.zip) unwanted='/"minimum_chrome_version":/d; /"service_worker":/d' ;; \
	*) unwanted='/"browser_specific_settings":/,/^    },/d; /"scripts":/d' ;; \
	esac && \
	$(SED) -i -e '/^ *"key":/d' -e "$$unwanted" $@.d/manifest.json && \
	(cd $@.d && zip -qrX ../$@ .) && rm -r $@.d

clean-extension:
	rm -rf extension $(store_archives)

all-local: extension/manifest.json
install-data-hook: install-extension
uninstall-hook: uninstall-extension
clean-local: clean-extension
.PHONY: clean-extension install-extension store-archives uninstall-extension
