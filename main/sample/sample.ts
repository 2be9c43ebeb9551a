import { dirname, join } from 'node:path'
import type { Policy } from '../../shared/policy.ts'
import { ioError } from '../io/errors.ts'
import { fs } from '../io/fs.ts'
import { barChart, chime, pdf } from './media.ts'

export interface Sample {
  policy: Policy
  folders: { path: string; label: string }[]
}

function samplePolicy(): Policy {
  return {
    labels: [
      { name: 'Board', reads: ['Finance', 'People'] },
      { name: 'Finance', reads: ['Staff'] },
      { name: 'People', reads: ['Staff'] },
      { name: 'Staff', reads: [] },
    ],
    users: [
      { name: 'chair', labels: ['Board'] },
      { name: 'payroll', labels: ['Finance', 'People'] },
      { name: 'auditor', labels: ['Finance'] },
      { name: 'reception', labels: ['Staff'] },
    ],
  }
}

function lines(...text: string[]): string {
  return `${text.join('\n')}\n`
}

function ledger(): string {
  const accounts = ['Rent', 'Travel', 'Software', 'Insurance', 'Printing', 'Catering', 'Training']
  const rows = Array.from({ length: 360 }, (_, day) => {
    const date = new Date(Date.UTC(2026, 0, 1 + day)).toISOString().slice(0, 10)
    return `${date},${accounts[day % accounts.length]},${(((day * 7919) % 90_000) / 100 + 12).toFixed(2)}`
  })
  return lines('date,account,amount', ...rows)
}

/** Each label's files. A null stands for an empty folder. */
function contents(): Record<string, Record<string, string | Uint8Array | null>> {
  return {
    Board: {
      'Minutes/March meeting.md': lines(
        '# Board meeting, March',
        '',
        'Present: the chair, the treasurer and the secretary.',
        '',
        '1. The accounts for last year were approved.',
        '2. The lease on the second floor will not be renewed.',
        '3. Merger talks stay confidential until June.',
      ),
      'Strategy.pdf': pdf([
        ['Three-year strategy', 'Open a second office next spring.', 'Keep six months of costs in reserve.'],
        ['Risks', 'Two clients bring half of all revenue.', 'The lease ends before the new office is ready.'],
      ]),
    },
    Finance: {
      'Ledger.csv': ledger(),
      'Revenue by quarter.png': barChart([0.42, 0.55, 0.5, 0.68, 0.74, 0.9]),
      'Invoices/Invoice 0142.pdf': pdf([
        [
          'Invoice 0142',
          'Consulting, 12 days: 9,600.00',
          'Travel: 412.50',
          'Total due in 30 days: 10,012.50',
        ],
      ]),
      Receipts: null,
    },
    People: {
      'Salary bands.csv': lines(
        'role,from,to',
        'Assistant,28000,34000',
        'Analyst,38000,52000',
        'Manager,55000,72000',
      ),
      'Hiring/Résumé checklist.txt': lines(
        'Before an interview',
        '',
        '- Remove the photograph and the date of birth.',
        '- Score against the advert, not against other applicants.',
        '- Delete unsuccessful applications after six months.',
      ),
    },
    Staff: {
      'Handbook.md': lines(
        '# Staff handbook',
        '',
        '## Hours',
        'The office is open from 8:30 to 18:00.',
        '',
        '## Leave',
        'Everyone has 28 days a year. Ask two weeks ahead.',
      ),
      'Café menu.txt': lines('Monday: soupe à l’oignon', 'Wednesday: Käsespätzle', 'Friday: crème brûlée'),
      'Door chime.wav': chime([659.25, 523.25, 587.33, 392]),
    },
  }
}

/** Writes the files of a small office below `folder`, one folder for each label. */
export function writeSample(folder: string): Sample {
  try {
    const folders = Object.entries(contents()).map(([label, files]) => {
      const path = join(folder, label)
      for (const [name, content] of Object.entries(files)) {
        const target = join(path, name)
        fs.mkdirSync(content === null ? target : dirname(target), { recursive: true })
        if (content !== null) fs.writeFileSync(target, content)
      }
      return { path, label }
    })
    return { policy: samplePolicy(), folders }
  } catch (error) {
    throw ioError(error, `write the sample to ${folder}`)
  }
}
