# Stands in for DuckDB's top-level build. It offers an extension's CMake files the commands and
# targets that they expect, backed by a release's headers and its prebuilt library.
#
#   DUCKEXT_NAME, DUCKEXT_VERSION  the extension
#   DUCKEXT_CONFIG                 its extension_config.cmake
#   DUCKEXT_RELEASE                DuckDB's version, such as 2.0.0
#   OS_NAME, OS_ARCH               the halves of the platform's name
#   DUCKEXT_HEADERS                the folder that holds src/include and third_party
#   DUCKEXT_LIBRARY                the shared object that holds DuckDB. Another platform has none
#   DUCKEXT_WHOLE                  also declare the tests and the other extensions, as the registry does
#   DUCKEXT_NODE, DUCKEXT_LAUNCHER the program that runs each link command
#   DUCKEXT_LINK_FLAGS             what another platform's compiler needs in such a command
#   DUCKEXT_EXPORTS                on Windows, a .def file for DUCKEXT_LIBRARY
find_package(Threads REQUIRED)

if(PROJECT_VERSION_MAJOR LESS 2)
  set(CMAKE_CXX_STANDARD 11 CACHE STRING "The C++ standard")
else()
  set(CMAKE_CXX_STANDARD 17 CACHE STRING "The C++ standard")
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# The library is a release build, so a debug extension must see its classes laid out the same way.
add_compile_definitions(NDEBUG)
if(MSVC)
  set(CMAKE_MSVC_RUNTIME_LIBRARY MultiThreaded)
  add_compile_definitions(_CRT_SECURE_NO_WARNINGS)
  add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:/utf-8;/bigobj>")
else()
  # With MSVC this would mark DuckDB's functions as exported, where they come from its DLL.
  add_compile_definitions(DUCKDB_BUILD_LIBRARY)
endif()
# DuckDB's build gives an extension these as variables, and not as macros.
foreach(part MAJOR MINOR PATCH)
  set(DUCKDB_${part}_VERSION ${PROJECT_VERSION_${part}})
endforeach()

if(DUCKEXT_WHOLE AND NOT EMSCRIPTEN)
  option(BUILD_UNITTESTS "Build the tests" ON)
else()
  set(BUILD_UNITTESTS OFF)
endif()
set(DUCKDB_VERSION v${PROJECT_VERSION})
set(DUCKDB_NORMALIZED_VERSION v${PROJECT_VERSION})
set(DUCKDB_EXTENSION_CONFIGS "${DUCKEXT_CONFIG}")
set(EXTENSION_STATIC_BUILD 1)
set(ENABLE_UNITTEST_CPP_TESTS OFF)
set(BUILD_BENCHMARKS OFF)
set(DUCKDB_EXPORT_SET DuckDBExports)
set(INSTALL_LIB_DIR lib)
set(INSTALL_BIN_DIR bin)
set(INSTALL_INCLUDE_DIR include)
# Extensions reach DuckDB's vendored headers through any of these.
foreach(variable PROJECT_SOURCE_DIR DuckDB_SOURCE_DIR DUCKDB_MODULE_BASE_DIR)
  set(${variable} "${DUCKEXT_HEADERS}")
endforeach()

foreach(file include-folders linking duckdb-targets extension-commands c-api-commands)
  include("${CMAKE_CURRENT_LIST_DIR}/${file}.cmake")
endforeach()

include("${DUCKEXT_CONFIG}")
include("${CMAKE_CURRENT_LIST_DIR}/extensions.cmake")

# DuckDB writes this set out, so all that a target in it links to must be in it too. It may not be empty.
add_library(duckext_exported INTERFACE)
install(TARGETS duckext_exported EXPORT ${DUCKDB_EXPORT_SET})
install(EXPORT ${DUCKDB_EXPORT_SET} DESTINATION "${INSTALL_LIB_DIR}")
export(EXPORT ${DUCKDB_EXPORT_SET} FILE "${CMAKE_BINARY_DIR}/${DUCKDB_EXPORT_SET}.cmake")

include("${CMAKE_CURRENT_LIST_DIR}/precompile.cmake")
