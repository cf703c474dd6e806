extensiondir = $(pkgdatadir)/extension
extension_backgrounddir = $(extensiondir)/background
extension_contentdir = $(extensiondir)/content
extension_windowsdir = $(extensiondir)/windows

dist_extension_DATA = src/extension/manifest.json src/extension/host.js src/extension/icon.png
dist_extension_background_DATA = src/extension/background/frame.js \
	src/extension/background/main.js src/extension/background/question.js
dist_extension_content_DATA = src/extension/content/bluetooth.js src/extension/content/relay.js
dist_extension_windows_DATA = src/extension/windows/guard.js src/extension/windows/live.js \
	src/extension/windows/popup.html src/extension/windows/popup.js \
	src/extension/windows/question.html src/extension/windows/question.js \
	src/extension/windows/style.css src/extension/windows/view.js

EXTRA_DIST += src/extension/tsconfig.json src/extension/types.d.ts
