import { api } from '../../lib/api.ts'
import { useQuery } from '../../lib/query.ts'

/** For how many days the open vault keeps versions, once that is known. */
export function useKeepDays(): number | undefined {
  return useQuery(() => api.vaults.status()).data?.history?.keepDays
}
