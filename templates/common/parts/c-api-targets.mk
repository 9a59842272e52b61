{{submodule_guard}}

# The build stamps the binary with the tag or hash of HEAD. With no commit it would stamp git's error message.
ifeq ($(shell git rev-parse --verify --quiet HEAD),)
EXTENSION_VERSION ?= dev
endif

.PHONY: all configure debug release test test_debug test_release clean clean_all

all: configure release

include extension-ci-tools/makefiles/c_api_extensions/base.Makefile
include extension-ci-tools/makefiles/c_api_extensions/{{language_makefile}}

configure: venv platform extension_version

# The library comes first, as the WebAssembly link step needs it.
debug: build_extension_library_debug build_extension_with_metadata_debug
release: build_extension_library_release build_extension_with_metadata_release

test: test_release
test_debug: test_extension_debug
test_release: test_extension_release

clean: clean_build {{language_clean}}
clean_all: clean clean_configure
