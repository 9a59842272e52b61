# CMake includes this after project(), for a build that is to show where a fault lies.
#
#   DUCKEXT_INSTRUMENT  `symbols` or `sanitizers`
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
