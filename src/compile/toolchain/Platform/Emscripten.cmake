# What a project's CMake files see under emscripten, for a build where zig stands in for it.
set(EMSCRIPTEN 1)
set(UNIX 1)
set_property(GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS FALSE)
