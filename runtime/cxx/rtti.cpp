// Run-time types, after the Itanium C++ ABI. After linking, each type has exactly one type_info.

namespace std {
class type_info;
}

namespace {

// Counts the distinct subobjects of one type within an object.
struct Search {
    const std::type_info *wanted;
    // If set, only a subobject counts that has this one as a public base.
    const std::type_info *base_type = nullptr;
    const char *base = nullptr;

    int count = 0;
    const char *found = nullptr;
    bool is_public = false;

    bool succeeded() const { return count == 1 && is_public; }
};

} // namespace

namespace std {
class type_info {
  public:
    virtual ~type_info();
    virtual bool is_pointer() const { return false; }
    virtual void search_bases(Search &, const char *, bool) const {}

    void search(Search &search, const char *object, bool is_public) const;
    bool has_public_base(const char *object, const type_info *type, const char *base) const;

    const char *name;
};

type_info::~type_info() = default;

void type_info::search(Search &search, const char *object, bool is_public) const {
    if (this != search.wanted) return search_bases(search, object, is_public);
    if (search.base_type && !has_public_base(object, search.base_type, search.base)) return;
    // A virtual base is met more than once.
    if (search.count == 0 || search.found != object) search.count++;
    search.found = object;
    search.is_public |= is_public;
}

bool type_info::has_public_base(const char *object, const type_info *type, const char *base) const {
    if (this == type) return object == base;
    Search candidates{type, type, base};
    search_bases(candidates, object, true);
    return candidates.succeeded();
}
} // namespace std

namespace __cxxabiv1 {

// Defining a destructor makes the compiler emit the class's vtable here, and for
// __fundamental_type_info also the type_info of every built-in type.
#define DEFINE_KIND(name)          \
    struct name : std::type_info { \
        ~name() override;          \
    };                             \
    name::~name() = default;

DEFINE_KIND(__fundamental_type_info)
DEFINE_KIND(__array_type_info)
DEFINE_KIND(__function_type_info)
DEFINE_KIND(__enum_type_info)
DEFINE_KIND(__class_type_info)
DEFINE_KIND(__pointer_to_member_type_info)

struct __pointer_type_info : std::type_info {
    unsigned qualifiers;
    const std::type_info *pointee;

    bool is_pointer() const override;
};

bool __pointer_type_info::is_pointer() const { return true; }

struct __si_class_type_info : std::type_info {
    const std::type_info *base;

    void search_bases(Search &search, const char *object, bool is_public) const override;
};

void __si_class_type_info::search_bases(Search &search, const char *object, bool is_public) const {
    base->search(search, object, is_public);
}

struct __vmi_class_type_info : std::type_info {
    enum { VIRTUAL = 1, PUBLIC = 2, OFFSET_SHIFT = 8 };
    unsigned flags, base_count;
    struct {
        const std::type_info *type;
        long offset_and_flags;
    } bases[1];

    void search_bases(Search &search, const char *object, bool is_public) const override;
};

void __vmi_class_type_info::search_bases(Search &search, const char *object, bool is_public) const {
    for (auto *base = bases; base != bases + base_count; base++) {
        long offset = base->offset_and_flags >> OFFSET_SHIFT;
        if (base->offset_and_flags & VIRTUAL) {
            const char *vtable = *reinterpret_cast<const char *const *>(object);
            offset = *reinterpret_cast<const long *>(vtable + offset);
        }
        base->type->search(search, object + offset, is_public && (base->offset_and_flags & PUBLIC));
    }
}

} // namespace __cxxabiv1

extern "C" const void *__dynamic_cast(const char *object, const std::type_info *from,
                                      const std::type_info *to) {
    struct Prefix {
        long offset_to_top;
        const std::type_info *type;
    };
    const Prefix &prefix = (*reinterpret_cast<const Prefix *const *>(object))[-1];
    const char *whole = object + prefix.offset_to_top;

    Search down{to, from, object};
    prefix.type->search(down, whole, true);
    if (down.count == 1) return down.found;

    Search across{to};
    prefix.type->search(across, whole, true);
    return across.succeeded() && prefix.type->has_public_base(whole, from, object) ? across.found
                                                                                   : nullptr;
}
