cmake_minimum_required(VERSION 3.16)
project(consumer C CXX)

find_package(sluice 0.1 REQUIRED)

add_executable(decode_to_ppm decode_to_ppm.c)
target_link_libraries(decode_to_ppm sluice::c)

add_executable(sanitize sanitize.c)
target_link_libraries(sanitize sluice::static)

add_executable(probe probe.cc)
target_link_libraries(probe sluice::sluice)

add_executable(shrink shrink.cc)
target_link_libraries(shrink sluice::static)
