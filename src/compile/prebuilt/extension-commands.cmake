# The commands that DuckDB's build offers to extension_config.cmake and to an extension's CMakeLists.txt.

function(duckdb_extension_load name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "DONT_LINK;DONT_BUILD;LOAD_TESTS;APPLY_PATCHES"
    "SOURCE_DIR;INCLUDE_DIR;TEST_DIR;GIT_URL;GIT_TAG;SUBMODULES;EXTENSION_VERSION;LINKED_LIBS" "")
  get_property(names GLOBAL PROPERTY DUCKEXT_EXTENSIONS)
  if(name IN_LIST names OR (arg_DONT_BUILD AND NOT name STREQUAL DUCKEXT_NAME))
    return()
  endif()
  set_property(GLOBAL APPEND PROPERTY DUCKEXT_EXTENSIONS ${name})
  string(FIND "${arg_SOURCE_DIR}" "${DUCKEXT_HEADERS}" in_duckdb)
  if(arg_GIT_URL AND NOT name STREQUAL DUCKEXT_NAME)
    set_property(GLOBAL APPEND PROPERTY DUCKEXT_FETCHED ${name})
  elseif(NOT in_duckdb EQUAL 0)
    set_property(GLOBAL PROPERTY DUCKEXT_SOURCE_DIR_${name} "${arg_SOURCE_DIR}")
  endif()
  if(DuckDB_VERSION_MAJOR LESS 2 AND NOT arg_DONT_LINK)
    set_property(GLOBAL APPEND PROPERTY DUCKEXT_LINKED ${name})
  endif()
endfunction()

function(disable_target_warnings target)
  target_compile_options(${target} PRIVATE -w)
endfunction()

function(build_static_extension name)
  add_library(${name}_extension STATIC ${ARGN})
  target_link_libraries(${name}_extension duckdb_static)
  # For most platforms its code is the loadable file's, and would only be compiled twice.
  if(NOT DUCKEXT_LIBRARY AND NOT (MINGW AND CMAKE_CXX_LINKER_LAUNCHER))
    set_target_properties(${name}_extension PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()

function(duckext_add_loadable name parameters)
  set(target ${name}_loadable_extension)
  if(EMSCRIPTEN)
    add_library(${target} STATIC ${ARGN})
  else()
    add_library(${target} SHARED ${ARGN})
  endif()
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${name}
    CXX_VISIBILITY_PRESET hidden
    LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}"
    RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}")
  if(DUCKEXT_LINK_POOL)
    set_target_properties(${target} PROPERTIES JOB_POOL_LINK ${DUCKEXT_LINK_POOL})
  endif()
  if(DuckDB_VERSION_MAJOR LESS 2)
    # Some extensions define their entry point only under this. DuckDB 2.0 no longer sets it.
    target_compile_definitions(${target} PUBLIC DUCKDB_BUILD_LOADABLE_EXTENSION)
  endif()
  if(NOT APPLE AND NOT WIN32)
    # A missing symbol should fail here, and not when DuckDB loads the file. And as in the registry's file, a library
    # inside it must not give way to a copy in the process, such as Node's zlib.
    target_link_options(${target} PRIVATE LINKER:--no-undefined,-Bsymbolic)
  endif()
  if(parameters MATCHES "-no-warnings")
    disable_target_warnings(${target})
  endif()
endfunction()

function(build_loadable_extension name parameters)
  duckext_add_loadable(${name} "${parameters}" ${ARGN})
  target_link_libraries(${name}_loadable_extension duckdb_static)
endfunction()

function(link_threads target linkage)
  target_link_libraries(${target} ${linkage} Threads::Threads)
endfunction()

function(link_extension_libraries target)
  target_link_libraries(${target} ${ARGN} duckext_extensions)
endfunction()

function(add_extension_definitions)
endfunction()

if(PROJECT_VERSION_MAJOR GREATER_EQUAL 2)
  function(duckdb_extension_statically_link)
    set_property(GLOBAL APPEND PROPERTY DUCKEXT_LINKED ${ARGN})
  endfunction()

  function(set_extension_version_sources)
  endfunction()

  function(build_extension_library name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "NO_LOADABLE;NO_WARNINGS;DEFAULT_VISIBILITY" "" "")
    build_static_extension(${name} ${arg_UNPARSED_ARGUMENTS})
    if(arg_NO_WARNINGS)
      disable_target_warnings(${name}_extension)
    endif()
    if(NOT arg_DEFAULT_VISIBILITY)
      set_target_properties(${name}_extension PROPERTIES CXX_VISIBILITY_PRESET hidden)
    endif()
    build_loadable_extension(${name} "" "${DUCKEXT_EMPTY_SOURCE}")
    target_link_libraries(${name}_loadable_extension ${name}_extension)
    if(DUCKEXT_LIBRARY OR DUCKEXT_COMPILE_ONLY)
      duckext_take_from_archives(${name}_loadable_extension ${name}_duckdb_cpp_init)
    else()
      # No test runs on another platform, so its link checks every file, and not only those that are called today.
      target_sources(${name}_loadable_extension PRIVATE $<TARGET_OBJECTS:${name}_extension>)
    endif()
  endfunction()
endif()
