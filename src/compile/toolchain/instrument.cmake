# CMake includes this after each project(), for a build that is to show where a fault lies.
#
#   DUCKEXT_INSTRUMENT  `symbols` or `sanitizers`

# Many projects strip their release build, as DuckDB's C template does. That is undone once their folder has been read.
macro(duckext_keep_symbols)
  set(duckext_strip "(^|[ ;])(-s|-Wl,-s|-Wl,--strip-all)([ ;]|$)")
  foreach(duckext_flags C_FLAGS CXX_FLAGS SHARED_LINKER_FLAGS C_FLAGS_RELEASE CXX_FLAGS_RELEASE SHARED_LINKER_FLAGS_RELEASE)
    string(REGEX REPLACE "${duckext_strip}" " " CMAKE_${duckext_flags} "${CMAKE_${duckext_flags}}")
  endforeach()
  get_directory_property(duckext_targets BUILDSYSTEM_TARGETS)
  foreach(duckext_target IN LISTS duckext_targets)
    get_target_property(duckext_options ${duckext_target} LINK_OPTIONS)
    if(duckext_options)
      list(FILTER duckext_options EXCLUDE REGEX "(^|[:,])(-s|--strip-all)>?$")
      set_target_properties(${duckext_target} PROPERTIES LINK_OPTIONS "${duckext_options}")
    endif()
  endforeach()
endmacro()
if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.19)
  cmake_language(DEFER CALL duckext_keep_symbols)
endif()

include_guard(GLOBAL)

if(MSVC)
  message(FATAL_ERROR "duckext can add ${DUCKEXT_INSTRUMENT} only with GCC or Clang.")
endif()

# A tail call into DuckDB would leave no frame of the extension's on the stack.
add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:-g1;-fno-optimize-sibling-calls>")

if(DUCKEXT_INSTRUMENT STREQUAL "sanitizers")
  # The vptr check needs type information that DuckDB's prebuilt library does not export.
  set(duckext_sanitizers -fsanitize=address,undefined -fno-sanitize=vptr -fno-sanitize-recover=all)
  # The optimiser would remove some faults before they can be seen.
  add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:${duckext_sanitizers};-fno-omit-frame-pointer;-O0>")
  add_link_options(${duckext_sanitizers})
  if(CMAKE_C_COMPILER_ID STREQUAL "Clang" OR CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    # Clang leaves its runtime to the program, and DuckDB has none.
    add_link_options(-shared-libsan)
  endif()
endif()
