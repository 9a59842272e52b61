# The registry builds both macOS files on arm64, and names the one that it wants only here.
if(NOT "$ENV{OSX_BUILD_ARCH}" STREQUAL "")
  set(CMAKE_OSX_ARCHITECTURES "$ENV{OSX_BUILD_ARCH}")
endif()
