import { expect, test } from 'vitest'
import { HUES, looksOf } from '../../../renderer/ui/label-looks.ts'
import { TEMPLATES } from '../../../shared/templates.ts'

const named = (count) => Array.from({ length: count }, (_, at) => `Name ${at}`)

test.each(
  TEMPLATES.flatMap((template) => [2, 3, 8, 9, 10, 11, 19].map((count) => [template.id, count, template])),
)(
  'in %s with %i names, no label has the colour of one that it reads, or of the one before it',
  (id, count, { build, fields }) => {
    const { labels } = build(
      Object.fromEntries(
        fields.map((field, at) => [
          field.id,
          id === 'compartments' ? named(Math.min(count, 3)).map((name) => name + at) : named(count),
        ]),
      ),
    )
    const { hues } = looksOf(labels)
    const alike = labels.flatMap(({ name, reads }, at) =>
      [...reads, labels[at - 1]?.name]
        .filter((other) => hues.get(other) === hues.get(name))
        .map((other) => `${name}, ${other}`),
    )
    expect(alike).toEqual([])
    expect(new Set(hues.values()).size).toBe(Math.min(labels.length, HUES.length))
  },
)

test('a new label leaves the colours of the others as they were', () => {
  const labels = named(6).map((name) => ({ name, reads: [] }))
  const more = looksOf([...labels, { name: 'New', reads: ['Name 0'] }])
  expect([...more.hues].slice(0, 6)).toEqual([...looksOf(labels).hues])
})
