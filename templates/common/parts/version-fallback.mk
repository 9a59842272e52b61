# The build stamps the binary with the tag or hash of HEAD. With no commit it would stamp git's error message.
ifeq ($(shell git rev-parse --verify --quiet HEAD),)
EXTENSION_VERSION ?= dev
endif
