# duckext copies this beside DuckDB's headers, because an extension reaches them through CMAKE_SOURCE_DIR.
cmake_minimum_required(VERSION 3.15...3.31)
project(DuckDB VERSION ${DUCKEXT_RELEASE} LANGUAGES C CXX)
include("${DUCKEXT_STAND_IN}")
