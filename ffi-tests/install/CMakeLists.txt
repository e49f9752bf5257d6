cmake_minimum_required(VERSION 3.13)
project(user C)

foreach(too_new 1.99 2)
  find_package(gridflow ${too_new} QUIET)
  if(gridflow_FOUND)
    message(FATAL_ERROR "gridflow ${gridflow_VERSION} was accepted as ${too_new}")
  endif()
endforeach()

find_package(gridflow 1 REQUIRED)
if(NOT EXISTS "${gridflow_FORTRAN_SOURCE}")
  message(FATAL_ERROR "the Fortran module is missing")
endif()

add_executable(with_shared user.c)
target_link_libraries(with_shared PRIVATE gridflow::gridflow)
add_executable(with_static user.c)
target_link_libraries(with_static PRIVATE gridflow::static)
