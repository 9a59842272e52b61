# The libraries of DuckDB's build that an extension may link to. All of them stand for the prebuilt one.
add_library(duckdb_static INTERFACE IMPORTED)
target_link_libraries(duckdb_static INTERFACE Threads::Threads ${CMAKE_DL_LIBS})
if(WIN32)
  target_link_libraries(duckdb_static INTERFACE ws2_32 rstrtmgr)
endif()
if(NOT MSVC)
  # Tells the launcher that the registry would link DuckDB into this target.
  target_link_options(duckdb_static INTERFACE -DDUCKEXT_LINKS_DUCKDB)
endif()

if(DUCKEXT_LIBRARY AND WIN32)
  if(NOT MSVC)
    message(FATAL_ERROR "DuckDB's prebuilt DLL needs Microsoft's compiler")
  endif()
  # The DLL comes without an import library. duckext has listed its exports.
  set(imports "${CMAKE_BINARY_DIR}/duckdb.lib")
  execute_process(
    COMMAND "${CMAKE_AR}" /nologo "/def:${DUCKEXT_EXPORTS}" "/machine:${MSVC_CXX_ARCHITECTURE_ID}" "/out:${imports}"
    OUTPUT_QUIET)
  target_link_libraries(duckdb_static INTERFACE "${imports}" bcrypt)
elseif(DUCKEXT_LIBRARY AND NOT APPLE)
  # macOS cannot link to Python's module, so the symbols stay undefined there. Here the file names its library, so
  # that it also loads in a Python that keeps DuckDB's symbols to itself.
  add_library(duckext_prebuilt SHARED IMPORTED)
  set_target_properties(duckext_prebuilt PROPERTIES IMPORTED_LOCATION "${DUCKEXT_LIBRARY}")
  target_link_libraries(duckdb_static INTERFACE duckext_prebuilt)
  target_link_options(duckdb_static INTERFACE LINKER:--allow-shlib-undefined)
endif()

function(duckext_stand_in name)
  if(NOT TARGET ${name})
    add_library(${name} INTERFACE IMPORTED GLOBAL)
    target_link_libraries(${name} INTERFACE duckdb_static ${ARGN})
  endif()
endfunction()

foreach(part fmt fsst mbedtls miniz re2 utf8proc yyjson zstd)
  duckext_stand_in(duckdb_${part})
endforeach()
# These two hold the extensions that are linked into DuckDB, which extensions.cmake gives them.
duckext_stand_in(duckext_extensions)
duckext_stand_in(duckdb duckext_extensions)
if(PROJECT_VERSION_MAJOR LESS 2)
  duckext_stand_in(dummy_static_extension_loader)
  duckext_stand_in(duckdb_generated_extension_loader duckext_extensions)
endif()
