/** The owner's look at the vault through one user's eyes. */
import { Eye } from 'lucide-react'
import type { ReactNode } from 'react'
import { api } from '../../lib/api.ts'
import { useQuery } from '../../lib/query.ts'
import { Banner } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import type { Listing } from './listing.ts'
import { Picker } from './Picker.tsx'

export function ViewAsPicker({ listing: { view, change } }: { listing: Listing }): ReactNode {
  const { data: users } = useQuery(() => api.people.list())
  if (!users?.length) return null
  return (
    <Picker
      label="View as"
      hideLabel
      names={users.map(({ name }) => name)}
      value={view.asUser ?? null}
      onChange={(asUser) => change({ asUser })}
    >
      <Eye aria-hidden />
      <span className="truncate view-as">{view.asUser ?? 'View as…'}</span>
    </Picker>
  )
}

export function ViewAsBanner({ listing: { view, change } }: { listing: Listing }): ReactNode {
  if (view.asUser === undefined) return null
  const back = (
    <Button size="small" onPress={() => change({ asUser: undefined })}>
      Back to my view
    </Button>
  )
  return (
    <Banner title={`Viewing as ${view.asUser}.`} action={back}>
      Only the files that they can read are listed.
    </Banner>
  )
}
