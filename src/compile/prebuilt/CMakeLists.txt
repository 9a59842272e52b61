# Stands in for DuckDB's top-level build. It offers an extension's CMake files the commands and
# targets that they expect, backed by a release's headers and its prebuilt library.
#
#   DUCKEXT_NAME, DUCKEXT_VERSION  the extension
#   DUCKEXT_CONFIG                 its extension_config.cmake
#   DUCKEXT_RELEASE                DuckDB's version, such as 2.0.0
#   OS_NAME, OS_ARCH               the halves of the platform's name, for the extension's own use
#   DUCKEXT_HEADERS                the folder that holds src/include and third_party
#   DUCKEXT_LIBRARY                the shared object that holds DuckDB. Another platform has none
cmake_minimum_required(VERSION 3.15...3.31)
project(DuckDB VERSION ${DUCKEXT_RELEASE} LANGUAGES C CXX)
find_package(Threads REQUIRED)

if(PROJECT_VERSION_MAJOR LESS 2)
  set(CMAKE_CXX_STANDARD 11 CACHE STRING "The C++ standard")
else()
  set(CMAKE_CXX_STANDARD 17 CACHE STRING "The C++ standard")
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

# The library is a release build, so a debug extension must see its classes laid out the same way.
add_compile_definitions(NDEBUG DUCKDB_BUILD_LIBRARY)
# DuckDB's build gives an extension these as variables, and not as macros.
foreach(part MAJOR MINOR PATCH)
  set(DUCKDB_${part}_VERSION ${PROJECT_VERSION_${part}})
endforeach()

set(DUCKDB_VERSION v${PROJECT_VERSION})
set(DUCKDB_NORMALIZED_VERSION v${PROJECT_VERSION})
set(DUCKDB_EXTENSION_CONFIGS "${DUCKEXT_CONFIG}")
set(EXTENSION_STATIC_BUILD 1)
set(BUILD_UNITTESTS OFF)
set(ENABLE_UNITTEST_CPP_TESTS OFF)
set(BUILD_BENCHMARKS OFF)
set(DUCKDB_EXPORT_SET DuckDBExports)
set(INSTALL_LIB_DIR lib)
set(INSTALL_BIN_DIR bin)
set(INSTALL_INCLUDE_DIR include)
# Extensions reach DuckDB's vendored headers through any of these.
foreach(variable CMAKE_SOURCE_DIR PROJECT_SOURCE_DIR DuckDB_SOURCE_DIR DUCKDB_MODULE_BASE_DIR)
  set(${variable} "${DUCKEXT_HEADERS}")
endforeach()

include_directories("${DUCKEXT_HEADERS}/src/include")
foreach(folder concurrentqueue fast_float fastpforlib fmt/include fsst httplib hyperloglog jaro_winkler
    mbedtls/include miniz pcg pdqsort re2 ska_sort skiplist tdigest utf8proc/include vergesort yyjson/include
    zstd/include)
  if(EXISTS "${DUCKEXT_HEADERS}/third_party/${folder}")
    include_directories("${DUCKEXT_HEADERS}/third_party/${folder}")
  endif()
endforeach()

if(DUCKEXT_LIBRARY)
  add_library(duckdb SHARED IMPORTED)
  set_target_properties(duckdb PROPERTIES IMPORTED_LOCATION "${DUCKEXT_LIBRARY}")
else()
  add_library(duckdb INTERFACE IMPORTED)
endif()
set_target_properties(duckdb PROPERTIES INTERFACE_LINK_LIBRARIES Threads::Threads)
foreach(suffix _static _fmt _mbedtls _miniz _re2 _utf8proc _yyjson _zstd)
  add_library(duckdb${suffix} INTERFACE IMPORTED)
  target_link_libraries(duckdb${suffix} INTERFACE duckdb)
endforeach()

# Other extensions that the configuration names are left to the DuckDB that runs the tests.
function(duckdb_extension_load name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SOURCE_DIR" "")
  if(name STREQUAL DUCKEXT_NAME)
    set_property(GLOBAL PROPERTY DUCKEXT_SOURCE_DIR "${arg_SOURCE_DIR}")
  endif()
endfunction()

function(disable_target_warnings target)
  target_compile_options(${target} PRIVATE -w)
endfunction()

function(build_static_extension name)
  add_library(${name}_extension STATIC EXCLUDE_FROM_ALL ${ARGN})
  target_link_libraries(${name}_extension duckdb_static)
endfunction()

function(build_loadable_extension name parameters)
  set(target ${name}_loadable_extension)
  if(EMSCRIPTEN)
    add_library(${target} STATIC ${ARGN})
  else()
    add_library(${target} SHARED ${ARGN})
  endif()
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}")
  target_link_libraries(${target} duckdb_static)
  if(DuckDB_VERSION_MAJOR LESS 2)
    # Some extensions define their entry point only under this. DuckDB 2.0 no longer sets it.
    target_compile_definitions(${target} PUBLIC DUCKDB_BUILD_LOADABLE_EXTENSION)
  endif()
  if(NOT APPLE)
    # A symbol that the library lacks should fail here, with its name, and not when DuckDB loads the file.
    target_link_options(${target} PRIVATE LINKER:--no-undefined)
  endif()
  if(parameters MATCHES "-no-warnings")
    disable_target_warnings(${target})
  endif()
endfunction()

function(link_threads target linkage)
  target_link_libraries(${target} ${linkage} Threads::Threads)
endfunction()

function(link_extension_libraries)
endfunction()

function(add_extension_definitions)
endfunction()

if(PROJECT_VERSION_MAJOR GREATER_EQUAL 2)
  function(duckdb_extension_statically_link)
  endfunction()

  function(set_extension_version_sources)
  endfunction()

  function(build_extension_library name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "NO_LOADABLE;NO_WARNINGS;DEFAULT_VISIBILITY" "" "")
    build_static_extension(${name} ${arg_UNPARSED_ARGUMENTS})
    if(arg_NO_WARNINGS)
      disable_target_warnings(${name}_extension)
    endif()
    file(GENERATE OUTPUT "${CMAKE_BINARY_DIR}/empty.cpp" CONTENT "")
    build_loadable_extension(${name} "" "${CMAKE_BINARY_DIR}/empty.cpp")
    target_link_libraries(${name}_loadable_extension ${name}_extension)
    # Nothing calls the entry point, so the linker must be told to take it from the archive.
    target_link_options(${name}_loadable_extension PRIVATE "LINKER:-u,$<$<PLATFORM_ID:Darwin>:_>${name}_duckdb_cpp_init")
  endfunction()
endif()

include("${DUCKEXT_CONFIG}")
get_property(source_dir GLOBAL PROPERTY DUCKEXT_SOURCE_DIR)
if(NOT source_dir)
  message(FATAL_ERROR "${DUCKEXT_CONFIG} has no duckdb_extension_load(${DUCKEXT_NAME} SOURCE_DIR ...).")
endif()

string(TOUPPER ${DUCKEXT_NAME} upper_name)
add_compile_definitions("EXT_VERSION_${upper_name}=\"${DUCKEXT_VERSION}\"")
set(EXTENSION_NAME ${DUCKEXT_NAME})
add_subdirectory("${source_dir}" extension)

# DuckDB writes this set out, so all that a target in it links to must be in it too. It may not be empty.
add_library(duckext_exported INTERFACE)
install(TARGETS duckext_exported EXPORT ${DUCKDB_EXPORT_SET})
install(EXPORT ${DUCKDB_EXPORT_SET} DESTINATION "${INSTALL_LIB_DIR}")
export(EXPORT ${DUCKDB_EXPORT_SET} FILE "${CMAKE_BINARY_DIR}/${DUCKDB_EXPORT_SET}.cmake")

include("${CMAKE_CURRENT_LIST_DIR}/precompile.cmake")
