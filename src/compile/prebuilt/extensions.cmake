# Adds the extensions that extension_config.cmake has loaded.

function(duckext_add_extension name source_dir)
  string(TOUPPER ${name} upper_name)
  set(version "EXT_VERSION_${upper_name}=\"${DUCKEXT_VERSION}\"")
  set(EXTENSION_NAME ${name})
  add_definitions(-D${version})
  add_subdirectory("${source_dir}" extension/${name})
  remove_definitions(-D${version})
endfunction()

# The registry links the static library into DuckDB's shell and test runner. This takes the same objects from it.
function(duckext_check_static_link name)
  add_executable(${name}_in_duckdb "${CMAKE_BINARY_DIR}/main.cpp")
  target_link_libraries(${name}_in_duckdb ${name}_extension duckext_extensions)
  # DuckDB makes an object of this class, as in duckdb::MyExtExtension.
  string(REPLACE "_" ";" words ${name}_extension)
  foreach(word IN LISTS words)
    string(REGEX MATCH "^(.?)(.*)" word "${word}")
    string(TOUPPER "${CMAKE_MATCH_1}" initial)
    string(APPEND class "${initial}${CMAKE_MATCH_2}")
  endforeach()
  string(LENGTH ${class} length)
  duckext_take_from_archives(${name}_in_duckdb ${name}_duckdb_cpp_init _ZTVN6duckdb${length}${class}E)
endfunction()

file(GENERATE OUTPUT "${CMAKE_BINARY_DIR}/main.cpp" CONTENT "int main() {}\n")
get_property(DUCKDB_EXTENSION_NAMES GLOBAL PROPERTY DUCKEXT_EXTENSIONS)
get_property(own_dir GLOBAL PROPERTY DUCKEXT_SOURCE_DIR_${DUCKEXT_NAME})
if(NOT own_dir)
  message(FATAL_ERROR "${DUCKEXT_CONFIG} has no duckdb_extension_load(${DUCKEXT_NAME} SOURCE_DIR ...).")
endif()

foreach(duckext_each IN LISTS DUCKDB_EXTENSION_NAMES)
  get_property(duckext_dir GLOBAL PROPERTY DUCKEXT_SOURCE_DIR_${duckext_each})
  if(duckext_dir AND (DUCKEXT_WHOLE OR duckext_each STREQUAL DUCKEXT_NAME))
    duckext_add_extension(${duckext_each} "${duckext_dir}")
  endif()
endforeach()

get_property(duckext_linked GLOBAL PROPERTY DUCKEXT_LINKED)
foreach(duckext_each IN LISTS DUCKDB_EXTENSION_NAMES ITEMS core_functions parquet)
  if(NOT TARGET ${duckext_each}_extension)
    # It is left to the DuckDB that runs the tests.
    duckext_stand_in(${duckext_each}_extension)
  elseif(duckext_each IN_LIST duckext_linked)
    target_link_libraries(duckext_extensions INTERFACE ${duckext_each}_extension)
    get_target_property(duckext_skipped ${duckext_each}_extension EXCLUDE_FROM_ALL)
    # Only GNU's linkers let a symbol that is asked for be absent.
    if(DUCKEXT_WHOLE AND NOT duckext_skipped AND NOT APPLE AND NOT MSVC)
      duckext_check_static_link(${duckext_each})
    endif()
  endif()
endforeach()

duckext_stand_in(test_helpers)

get_property(duckext_fetched GLOBAL PROPERTY DUCKEXT_FETCHED)
file(WRITE "${CMAKE_BINARY_DIR}/duckext-fetched.txt" "${duckext_fetched}")
