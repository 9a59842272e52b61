ifeq ($(wildcard extension-ci-tools/makefiles),)
$(error A submodule is missing. In a new project, run `{{submodule_commands}}`. In a clone that has it, run `git submodule update --init`)
endif
