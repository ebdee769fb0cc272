# A parent's own library, which links vs-xml and is exported.
add_library(parent STATIC parent.cpp)
target_link_libraries(parent PUBLIC vs-xml::vs-xml)
install(TARGETS parent EXPORT parent-config)
install(EXPORT parent-config NAMESPACE parent:: DESTINATION lib/cmake/parent)
export(EXPORT parent-config NAMESPACE parent::)
