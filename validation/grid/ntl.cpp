// NTL as a peer. It reads a problem, and prints its best time in microseconds and its result.
#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pX.h>

#include <iostream>
#include <string>

using namespace NTL;

template <class Work> double best_time(Work work)
{
    double best = 1e9;
    for (double spent = 0; spent < 0.06;) {
        double start = GetWallTime();
        work();
        double time = GetWallTime() - start;
        best = std::min(best, time);
        spent += time;
    }
    return best * 1e6;
}

template <class Poly> void far_term(const ZZ &n)
{
    Poly p, q;
    typename Poly::coeff_type term;
    std::cin >> p >> q;
    double time = best_time([&] {
        typename Poly::modulus_type modulus(reverse(q));
        Poly power = PowerXMod(n, modulus), first = MulTrunc(p, InvTrunc(q, deg(q)), deg(q));
        InnerProduct(term, power.rep, first.rep);
    });
    std::cout << time << " " << conv<ZZ>(term) % 2147483647;
}

int main(int, char **arguments)
{
    ZZ modulus, n;
    std::cin >> modulus;
    if (NumBits(modulus) <= NTL_SP_NBITS)
        zz_p::init(conv<long>(modulus));
    else
        ZZ_p::init(modulus);
    if (std::string(arguments[1]) == "far") {
        std::cin >> n;
        NumBits(modulus) <= NTL_SP_NBITS ? far_term<zz_pX>(n) : far_term<ZZ_pX>(n);
        return 0;
    }
    vec_zz_p terms;
    zz_pX minimal;
    std::cin >> terms;
    std::cout << best_time([&] { MinPolySeq(minimal, terms, terms.length() / 2); }) << " " << minimal;
}
